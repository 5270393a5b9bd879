//! OBJ's material libraries.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use glam::DVec2;

use super::syntax::{self, first_word, numbers};
use crate::formats::companion;
use crate::formats::file_name::folded;
use crate::formats::model::draft::Draft;
use crate::formats::model::files::file_name;
use crate::formats::model::palette::{Paint, Texture, color};
use crate::formats::text::number;
use crate::formats::warning::Flaw;

const MAX_LIBRARY_BYTES: u64 = 256 << 20;
/// What exporters write after `usemtl` for faces that have no material.
const NO_MATERIAL: [&str; 4] = ["", "none", "(null)", "default"];

const MISSING: Flaw = Flaw {
    kind: "missing-materials",
    meaning: "materials or their libraries are missing, so their surfaces have no colour",
};

#[derive(Clone)]
pub(super) struct Look {
    pub paint: Paint,
    pub uv_scale: DVec2,
    pub uv_offset: DVec2,
}

impl Look {
    fn named(name: &str) -> Self {
        let paint = Paint { name: name.into(), ..Paint::default() };
        Self { paint, uv_scale: DVec2::ONE, uv_offset: DVec2::ZERO }
    }

    /// `map` is what follows `map_Kd`: options, then a path that may have blanks in it.
    fn set_map(&mut self, mut map: &str, folder: &str) {
        while let (option, mut rest) = first_word(map)
            && option.starts_with('-')
            && !rest.is_empty()
        {
            let mut values = Vec::new();
            while let (word, after) = first_word(rest)
                && !after.is_empty()
                && let Some(value) = number(word)
            {
                values.push(value);
                rest = after;
            }
            let pair =
                |default| DVec2::from_array([0, 1].map(|it| *values.get(it).unwrap_or(&default)));
            match option {
                "-s" => self.uv_scale = pair(1.0),
                "-o" => self.uv_offset = pair(0.0),
                // Such as `-clamp on`.
                _ if values.is_empty() => rest = first_word(rest).1,
                _ => {}
            }
            map = rest;
        }
        let path = map.trim_matches('"');
        self.paint.texture =
            (!path.is_empty()).then(|| Texture::File(format!("{folder}{path}").into()));
    }
}

/// The materials of all of a model's libraries.
#[derive(Default)]
pub(super) struct Looks {
    by_name: HashMap<String, Look>,
    /// For a name that the OBJ spells otherwise than its library does.
    by_folded_name: HashMap<String, Look>,
    libraries: HashSet<PathBuf>,
    is_library_missing: bool,
}

impl Looks {
    /// Each of `statements` has one name with blanks in it, or several names.
    pub fn read(statements: &[&str], draft: &mut Draft) -> Self {
        let namesake = draft.path.with_extension("mtl");
        let namesake = folded(namesake.file_name().unwrap_or_default());
        let mut looks = Self::default();
        for statement in statements {
            let whole = statement.trim_matches('"');
            let mut add = |name: &str| looks.add_library(name, draft);
            // Renaming both files leaves the old name in the OBJ.
            if !add(whole)
                && whole.split_whitespace().filter(|it| add(it)).count() == 0
                && !add(&namesake)
            {
                looks.is_library_missing = true;
                draft.warn(MISSING, whole);
            }
        }
        looks
    }

    /// A material that no library has keeps its name, which may tell its class.
    pub fn get(&mut self, name: &str, draft: &mut Draft) -> &Look {
        if !self.by_name.contains_key(name) {
            let folded = folded(name);
            let look = self.by_folded_name.get(&folded).cloned();
            let is_expected = !self.libraries.is_empty() && !self.is_library_missing;
            if look.is_none() && is_expected && !NO_MATERIAL.contains(&&*folded) {
                draft.warn(MISSING, format_args!("material {name}"));
            }
            self.by_name.insert(name.to_owned(), look.unwrap_or_else(|| Look::named(name)));
        }
        &self.by_name[name]
    }

    /// Whether the file was found.
    fn add_library(&mut self, name: &str, draft: &mut Draft) -> bool {
        let Some(path) = draft.files.find(name) else { return false };
        if !self.libraries.insert(path.clone()) {
            return true;
        }
        let bytes = companion::read(&path, MAX_LIBRARY_BYTES).unwrap_or_else(|cause| {
            self.is_library_missing = true;
            draft.warn(MISSING, format_args!("{name} ({cause})"));
            Vec::new()
        });
        let folder = name.strip_suffix(file_name(name)).unwrap_or_default();
        for look in parse(&syntax::decode(&bytes), folder) {
            self.by_folded_name.insert(folded(&*look.paint.name), look.clone());
            self.by_name.insert(look.paint.name.to_string(), look);
        }
        true
    }
}

/// `folder` is that of the library, from the model's.
fn parse(text: &str, folder: &str) -> Vec<Look> {
    let mut found = Vec::new();
    for (_, keyword, rest) in syntax::statements(text) {
        match (keyword.to_ascii_lowercase().as_str(), found.last_mut()) {
            ("newmtl", _) => found.push(Look::named(rest)),
            ("kd", Some(look)) => {
                let channels = numbers(rest).unwrap_or_default();
                // One number is a grey.
                look.paint.color = color(&channels.repeat(3));
                // Exporters that let the image replace the colour write black.
                look.paint.is_tint = look.paint.color != Some([0; 3]);
            }
            ("map_kd", Some(look)) => look.set_map(rest, folder),
            _ => {}
        }
    }
    found
}
