//! The search index in the disk cache.

use bytemuck::{bytes_of, cast_slice};

use super::SearchIndex;
use crate::cache::{DiskCache, Entry};
use crate::techniques::roads::network::Packed;

/// Raise the number with any change to what [`SearchIndex::build`] gives.
const VERSION: &str = "search index 2";

impl SearchIndex {
    /// What [`Self::build`] gives, kept in the cache if the network is.
    pub fn prepare(packed: &Packed, cache: &DiskCache) -> Self {
        puffin::profile_scope!("search grid");
        let build = || {
            Self::build(&packed.nodes, &packed.segments, &packed.links, packed.index.fixed_point)
        };
        let Some(key) = packed.key.map(|key| key.derive(VERSION)) else { return build() };
        cache.load(key, Self::read).unwrap_or_else(|| {
            let index = build();
            cache.store(key, &index.arrays());
            index
        })
    }

    fn arrays(&self) -> [&[u8]; 8] {
        [
            cast_slice(&self.attributed),
            bytes_of(&self.origin),
            bytes_of(&self.shift),
            bytes_of(&self.size),
            cast_slice(&self.roots),
            cast_slice(&self.quads),
            cast_slice(&self.references),
            bytes_of(&self.margin_m),
        ]
    }

    fn read(entry: &mut Entry) -> Option<Self> {
        Some(Self {
            attributed: entry.array()?,
            origin: entry.value()?,
            shift: entry.value()?,
            size: entry.value()?,
            roots: entry.array()?,
            quads: entry.array()?,
            references: entry.array()?,
            margin_m: entry.value()?,
        })
    }
}
