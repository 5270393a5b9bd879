//! Work that is done again only when what it depends on changes.

use crate::error::Result;
use crate::scene::MOST_STYLES;

/// Keeps the `N` values that were last asked for, the latest at the end.
pub(super) struct Cached<Key, Value, const N: usize = 1>(Vec<(Key, Value)>);

/// For what each style of a transition may want its own of.
pub(super) type CachedByStyle<Key, Value> = Cached<Key, Value, MOST_STYLES>;

impl<Key, Value, const N: usize> Default for Cached<Key, Value, N> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Key: Clone + PartialEq, Value, const N: usize> Cached<Key, Value, N> {
    /// Whatever was asked for last.
    pub fn last_mut(&mut self) -> Option<&mut Value> {
        self.0.last_mut().map(|(_, value)| value)
    }

    pub fn get(&mut self, key: &Key, make: impl FnOnce() -> Result<Value>) -> Result<&Value> {
        let entry = match self.0.iter().position(|(made_for, _)| made_for == key) {
            Some(index) => self.0.remove(index),
            None => {
                // Before the new one is made, so that both never take memory.
                self.0.drain(..(self.0.len() + 1).saturating_sub(N));
                (key.clone(), make()?)
            }
        };
        self.0.push(entry);
        Ok(&self.0[self.0.len() - 1].1)
    }
}
