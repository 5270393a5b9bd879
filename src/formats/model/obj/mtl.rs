//! OBJ's material libraries.

use std::collections::HashMap;
use std::fs::File;

use glam::DVec2;

use super::syntax::{self, first_word, number, numbers};
use crate::formats::layer::read_whole;
use crate::formats::model::draft::Draft;
use crate::formats::model::files::file_name;
use crate::formats::model::palette::{Paint, Texture, color};
use crate::formats::warning::Flaw;

const MISSING_LIBRARY: Flaw = Flaw {
    kind: "missing-materials",
    meaning: "material libraries are missing, so their surfaces have no colour",
};

#[derive(Clone)]
pub(super) struct Look {
    pub paint: Paint,
    pub uv_scale: DVec2,
    pub uv_offset: DVec2,
}

impl Look {
    pub fn named(name: &str) -> Self {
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

/// The materials by name. Each of `statements` has one name with blanks in it, or several names.
pub(super) fn read(statements: &[&str], draft: &mut Draft) -> HashMap<String, Look> {
    let namesake = draft.path.with_extension("mtl");
    let namesake = namesake.file_name().unwrap_or_default().to_string_lossy();
    let mut looks = HashMap::new();
    for statement in statements {
        let whole = statement.trim_matches('"');
        let mut add = |name: &str| add_library(name, &mut looks, draft).is_some();
        // Renaming both files leaves the old name in the OBJ.
        if !add(whole)
            && whole.split_whitespace().filter(|it| add(it)).count() == 0
            && !add(&namesake)
        {
            draft.warn(MISSING_LIBRARY, whole);
        }
    }
    looks
}

fn add_library(name: &str, looks: &mut HashMap<String, Look>, draft: &mut Draft) -> Option<()> {
    let path = draft.files.find(name)?;
    let text = syntax::decode(&read_whole(&path, File::open(&path).ok()?).ok()?);
    let folder = name.strip_suffix(file_name(name))?;
    let mut found = Vec::new();
    for (_, keyword, rest) in syntax::statements(&text) {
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
    looks.extend(found.into_iter().map(|look| (look.paint.name.to_string(), look)));
    Some(())
}
