//! Work that is done again only when what it depends on changes.

use crate::error::Result;

pub(super) struct Cached<Key, Value>(Option<(Key, Value)>);

impl<Key, Value> Default for Cached<Key, Value> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Key: Clone + PartialEq, Value> Cached<Key, Value> {
    /// Whatever was made last.
    pub fn last_mut(&mut self) -> Option<&mut Value> {
        self.0.as_mut().map(|(_, value)| value)
    }

    pub fn get(&mut self, key: &Key, make: impl FnOnce() -> Result<Value>) -> Result<&Value> {
        let entry = match self.0.take().filter(|(made_for, _)| made_for == key) {
            Some(entry) => entry,
            None => (key.clone(), make()?),
        };
        Ok(&self.0.insert(entry).1)
    }
}
