//! The embedded fonts, and installed ones for the letters that they lack.

use std::collections::HashMap;
use std::sync::Arc;

use ab_glyph::{Font, FontRef};

use crate::formats::fonts::InstalledFonts;

type Bytes = Arc<dyn AsRef<[u8]> + Send + Sync>;

pub(super) struct Face {
    bytes: Bytes,
    index: u32,
    pub shaper: harfrust::Font,
}

impl Face {
    fn new(bytes: Bytes, index: u32) -> Option<Self> {
        FontRef::try_from_slice_and_index((*bytes).as_ref(), index).ok()?;
        Some(Self { shaper: harfrust::Font::new(Arc::clone(&bytes), index)?, bytes, index })
    }

    pub fn outlines(&self) -> FontRef<'_> {
        FontRef::try_from_slice_and_index((*self.bytes).as_ref(), self.index)
            .expect("it was parsed when the face was made")
    }

    pub fn em_per_unit(&self) -> f64 {
        1.0 / f64::from(self.shaper.units_per_em().max(1))
    }
}

pub(super) struct Fonts {
    /// The embedded ones, and then others as they are needed.
    pub faces: Vec<Face>,
    embedded_count: usize,
    /// Called at the first letter that no embedded face has.
    search: Option<fn() -> InstalledFonts>,
    installed: Option<InstalledFonts>,
    /// From the numbers of installed faces to places in `faces`.
    loaded: HashMap<usize, Option<usize>>,
    chosen: HashMap<char, Option<usize>>,
}

impl Fonts {
    pub fn new(search: Option<fn() -> InstalledFonts>) -> Self {
        // Narrow letters fit more streets. The wide face has a few scripts more.
        let files = [dejavu::sans_condensed::regular(), dejavu::sans::regular()];
        let faces: Vec<_> = files.iter().filter_map(|&file| Face::new(Arc::new(file), 0)).collect();
        Self {
            embedded_count: faces.len(),
            faces,
            search,
            installed: None,
            loaded: HashMap::new(),
            chosen: HashMap::new(),
        }
    }

    /// The face for a character, which does not depend on what was asked before.
    pub fn choose(&mut self, character: char) -> Option<usize> {
        if let Some(&face) = self.chosen.get(&character) {
            return face;
        }
        let embedded = (0..self.embedded_count).find(|&face| self.has(face, character));
        let face = embedded.or_else(|| self.load_for(character));
        self.chosen.insert(character, face);
        face
    }

    pub fn has(&self, face: usize, character: char) -> bool {
        self.faces[face].outlines().glyph_id(character).0 != 0
    }

    fn load_for(&mut self, character: char) -> Option<usize> {
        let installed = self.installed.get_or_insert_with(self.search?);
        let number = installed.find(character)?;
        *self.loaded.entry(number).or_insert_with(|| {
            let (bytes, index) = installed.read(number)?;
            self.faces.push(Face::new(Arc::new(bytes), index)?);
            Some(self.faces.len() - 1)
        })
    }
}
