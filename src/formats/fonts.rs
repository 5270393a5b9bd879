//! The fonts that are installed on the machine.

use fontdb::{Database, FaceInfo, ID, Style};
use ttf_parser::Face;

/// Faces in a fixed order of preference, each opened only when a search reaches it.
pub(crate) struct InstalledFonts {
    database: Database,
    /// With the sorted characters of those that have been opened.
    faces: Vec<(ID, Option<Vec<u32>>)>,
}

impl InstalledFonts {
    pub fn of_system() -> Self {
        puffin::profile_function!();
        let mut database = Database::new();
        database.load_system_fonts();
        Self::new(database)
    }

    pub fn new(database: Database) -> Self {
        // A last-resort font has a box for every character.
        let is_real = |face: &&FaceInfo| !face.post_script_name.contains("LastResort");
        let mut faces: Vec<_> = database.faces().filter(is_real).collect();
        faces.sort_by_key(|&face| {
            let name = &face.post_script_name;
            let is_sans = ["Sans", "Gothic", "Hei"].iter().any(|word| name.contains(word));
            let off_regular = face.weight.0.abs_diff(400);
            (face.style != Style::Normal, off_regular, face.monospaced, !is_sans, name)
        });
        let faces = faces.into_iter().map(|face| (face.id, None)).collect();
        Self { database, faces }
    }

    /// The number of the best face that has an outline for a character.
    pub fn find(&mut self, character: char) -> Option<usize> {
        let database = &self.database;
        self.faces.iter_mut().position(|(id, characters)| {
            let has_outline = |face: Face<'_>| {
                face.glyph_index(character).and_then(|id| face.glyph_bounding_box(id)).is_some()
            };
            let listed =
                characters.get_or_insert_with(|| open(database, *id, list).unwrap_or_default());
            listed.binary_search(&character.into()).is_ok()
                && open(database, *id, has_outline) == Some(true)
        })
    }

    /// A face's file, and its index in that.
    pub fn read(&self, face: usize) -> Option<(Vec<u8>, u32)> {
        self.database.with_face_data(self.faces[face].0, |bytes, index| (bytes.to_vec(), index))
    }
}

fn open<T>(database: &Database, id: ID, look: impl FnOnce(Face<'_>) -> T) -> Option<T> {
    database.with_face_data(id, |bytes, index| Face::parse(bytes, index).ok().map(look)).flatten()
}

fn list(face: Face<'_>) -> Vec<u32> {
    let tables = face.tables().cmap.into_iter().flat_map(|cmap| cmap.subtables);
    let mut codes = Vec::new();
    for table in tables.filter(|table| table.is_unicode()) {
        // A broken table may list any number.
        let end = codes.len() + char::MAX as usize;
        table.codepoints(|code| codes.extend((codes.len() < end).then_some(code)));
    }
    codes.sort_unstable();
    codes.dedup();
    codes
}
