//! The `[[keyframes]]` of a scene file become tracks.

use super::Keyframes;
use super::track::Track;
use crate::scene::node::{Node, Parsed, Value};
use crate::scene::{Declaration, Scene};

const KEY: &str = "keyframes";
const TIME: &str = "time";
/// A day.
const LATEST_S: f64 = 86_400.0;

impl Keyframes {
    /// Whether an entry of a scene file is meant to hold keyframes, however it is spelt.
    pub fn are_in((key, _): &(String, Node)) -> bool {
        key.len() <= 2 * KEY.len() && strsim::damerau_levenshtein(&key.to_lowercase(), KEY) <= 2
    }

    /// `scene` has the rest of the file.
    pub fn read(entries: &[(String, Node)], scene: &Scene) -> Parsed<Self> {
        let mut keyframes = Self::default();
        for (key, node) in entries {
            let (KEY, Value::List(tables)) = (key.as_str(), &node.value) else {
                return Err(node.fault(format!("write each keyframe under `[[{KEY}]]`")));
            };
            let mut reader =
                Reader { options: Scene::declarations(), scene, keyframes: &mut keyframes };
            tables.iter().try_for_each(|table| reader.keyframe(table))?;
        }
        Ok(keyframes)
    }
}

struct Reader<'a> {
    options: Vec<Declaration>,
    scene: &'a Scene,
    keyframes: &'a mut Keyframes,
}

impl Reader<'_> {
    fn keyframe(&mut self, table: &Node) -> Parsed<()> {
        let Value::Table(entries) = &table.value else {
            return Err(table.expected(format!("a table with `{TIME}` and options")).under(KEY));
        };
        let Some((_, time)) = entries.iter().find(|(key, _)| key == TIME) else {
            return Err(table.fault(format!("this keyframe needs a `{TIME}`, in seconds")));
        };
        let time_s = time.number().filter(|time_s| (0.0..=LATEST_S).contains(time_s));
        let time_s = time_s.ok_or_else(|| {
            time.expected_unquoted(format!("seconds from 0 to {LATEST_S}")).under(TIME)
        })?;
        if let Some((last_s, line)) = self.keyframes.moments.last().filter(|it| it.0 > time_s) {
            return Err(time.fault(format!(
                "keyframes go in order of time, but {time_s} s follows the {last_s} s of line {line}"
            )));
        }
        self.keyframes.moments.push((time_s, time.line));
        let mut settings = entries.iter().filter(|(key, _)| key != TIME);
        settings.try_for_each(|(key, node)| self.setting(time_s, key, node))
    }

    fn setting(&mut self, time_s: f64, key: &str, node: &Node) -> Parsed<()> {
        // Assigning to a copy checks a key and its value as anywhere else in the file.
        let mut probe = self.scene.clone();
        let Some(option) = self.options.iter().find(|option| option.key == key) else {
            let Value::Table(entries) = &node.value else { return probe.assign(key, node) };
            return (entries.iter())
                .try_for_each(|(name, node)| self.setting(time_s, &format!("{key}.{name}"), node));
        };
        let refuse = |why: &str| {
            node.fault(format!(
                "`{key}` cannot be in a keyframe, as {why}; set it above the first `[[{KEY}]]`"
            ))
        };
        if option.group == "path" {
            return Err(refuse("it is about the whole path"));
        }
        let track = Track::new(option).ok_or_else(|| refuse("it is no number, place or colour"))?;
        probe.assign(key, node)?;
        if !probe.has_world_of(self.scene) {
            return Err(refuse("it changes which world is loaded"));
        }
        let tracks = &mut self.keyframes.tracks;
        let place = tracks.iter().position(|known| known.option.key == key).unwrap_or_else(|| {
            tracks.push(track);
            tracks.len() - 1
        });
        let value = probe.get(key).unwrap_or_default();
        tracks[place].push(time_s, &value).map_err(|cause| node.fault(cause).under(key))
    }
}
