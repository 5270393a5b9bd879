//! A name as a row of glyphs. Lengths are in ems, with y down from the middle of the line.

use std::ops::Range;

use ab_glyph::{Font, GlyphId};
use glam::{DVec2, dvec2};
use harfrust::{Buffer, Direction, ShapeOptions, ShaperFont};
use unicode_bidi::ParagraphBidiInfo;
use unicode_script::{Script, UnicodeScript};

use super::fonts::Fonts;

/// The baseline lies this far under the street's middle, between half an x and half a capital.
const BASELINE_EM: f64 = 0.33;
/// Room between letters, which a halo and a curve both need.
const TRACKING_EM: f64 = 0.035;
const IDEOGRAPH_TRACKING_EM: f64 = 0.12;
/// OpenStreetMap's limit. Anything longer is no name.
const MOST_CHARACTERS: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct GlyphKey {
    pub face: usize,
    pub id: u16,
}

#[derive(Clone, Debug)]
pub(super) struct Glyph {
    pub key: GlyphKey,
    /// The middle of its cluster, from the middle of the text. A cluster turns as one.
    pub along_em: f64,
    /// From there to the glyph's origin.
    pub offset_em: DVec2,
    /// The corners of its outline, from its origin.
    pub bounds_em: [DVec2; 2],
}

#[derive(Clone, Debug)]
pub(super) struct Text {
    /// From left to right, without spaces.
    pub glyphs: Vec<Glyph>,
    pub width_em: f64,
    /// How far ink gets from the middle of the line.
    pub reach_em: f64,
    /// Whether its letters may stand upright in a column.
    pub can_stack: bool,
}

/// Some bytes of a name, in one face and one script.
struct Run {
    bytes: Range<usize>,
    face: usize,
    script: Script,
}

impl Text {
    /// `None` if no font has one of its letters, or it has none.
    pub fn shape(name: &str, fonts: &mut Fonts) -> Option<Self> {
        let words = name.split(|it: char| it.is_whitespace() || it.is_control());
        let name = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
        if !(1..=MOST_CHARACTERS).contains(&name.chars().count()) {
            return None;
        }
        let can_stack = name.chars().any(|it| is_ideographic(it.script()))
            && name.chars().all(|it| is_ideographic(it.script()) || it.is_ascii_digit());
        let mut text = Self { glyphs: Vec::new(), width_em: 0.0, reach_em: 0.0, can_stack };
        let paragraph = ParagraphBidiInfo::new(&name, None);
        let (levels, stretches) = paragraph.visual_runs(0..name.len());
        for stretch in stretches {
            let is_leftward = levels[stretch.start].is_rtl();
            let mut runs = split(&name, stretch, fonts)?;
            if is_leftward {
                runs.reverse();
            }
            for run in runs {
                text.append(&name[run.bytes.clone()], &run, is_leftward, fonts)?;
            }
        }
        for glyph in &mut text.glyphs {
            glyph.along_em -= text.width_em / 2.0;
            let reach_em = glyph.bounds_em.map(|corner| (corner + glyph.offset_em).y.abs());
            text.reach_em = reach_em.into_iter().fold(text.reach_em, f64::max);
        }
        (!text.glyphs.is_empty()).then_some(text)
    }

    fn append(&mut self, letters: &str, run: &Run, is_leftward: bool, fonts: &Fonts) -> Option<()> {
        let face = &fonts.faces[run.face];
        let mut buffer = Buffer::new();
        buffer.push_str(letters);
        buffer.set_direction(if is_leftward {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        });
        buffer.guess_segment_properties();
        harfrust::shape(&ShaperFont::new(&face.shaper), &mut buffer, ShapeOptions::new()).ok()?;

        let (outlines, em_per_unit) = (face.outlines(), face.em_per_unit());
        let in_ems = |x: f64, y: f64| dvec2(x, -y) * em_per_unit;
        let shaped: Vec<_> = buffer.glyph_infos().iter().zip(buffer.glyph_positions()).collect();
        for cluster in shaped.chunk_by(|a, b| a.0.cluster == b.0.cluster) {
            let advance: f64 = cluster.iter().map(|glyph| f64::from(glyph.1.x_advance)).sum();
            let mut room_em = advance * em_per_unit + tracking_em(run.script);
            if self.can_stack {
                // A narrow digit is as tall as the others.
                room_em = room_em.max(0.9);
            }
            let mut pen = -advance / 2.0;
            for (info, position) in cluster {
                // Glyph 0 is the box that stands for a missing letter.
                let id = u16::try_from(info.glyph_id).ok().filter(|&id| id != 0)?;
                if let Some(outline) = outlines.outline(GlyphId(id)) {
                    let [a, b] = [outline.bounds.min, outline.bounds.max]
                        .map(|corner| in_ems(corner.x.into(), corner.y.into()));
                    let offset_em =
                        in_ems(pen + f64::from(position.x_offset), position.y_offset.into());
                    self.glyphs.push(Glyph {
                        key: GlyphKey { face: run.face, id },
                        along_em: self.width_em + room_em / 2.0,
                        offset_em: offset_em + DVec2::Y * BASELINE_EM,
                        bounds_em: [a.min(b), a.max(b)],
                    });
                }
                pen += f64::from(position.x_advance);
            }
            self.width_em += room_em;
        }
        Some(())
    }
}

/// Marks stay with their letters, and spaces and digits with their neighbours if the face allows.
fn split(name: &str, bytes: Range<usize>, fonts: &mut Fonts) -> Option<Vec<Run>> {
    let mut runs: Vec<Run> = Vec::new();
    for (at, character) in name[bytes.clone()].char_indices() {
        let (start, script) = (bytes.start + at, character.script());
        let end = start + character.len_utf8();
        let continues = |run: &&mut Run| match script {
            Script::Inherited => true,
            Script::Common => fonts.has(run.face, character),
            _ => false,
        };
        if let Some(run) = runs.last_mut().filter(continues) {
            run.bytes.end = end;
            continue;
        }
        let face = fonts.choose(character)?;
        match runs.last_mut() {
            Some(run) if (run.face, run.script) == (face, script) => run.bytes.end = end,
            _ => runs.push(Run { bytes: start..end, face, script }),
        }
    }
    Some(runs)
}

fn is_ideographic(script: Script) -> bool {
    matches!(script, Script::Han | Script::Hiragana | Script::Katakana | Script::Hangul)
}

/// None for scripts whose letters may be joined.
fn tracking_em(script: Script) -> f64 {
    match script {
        Script::Latin | Script::Greek | Script::Cyrillic | Script::Hebrew | Script::Common => {
            TRACKING_EM
        }
        _ if is_ideographic(script) => IDEOGRAPH_TRACKING_EM,
        _ => 0.0,
    }
}
