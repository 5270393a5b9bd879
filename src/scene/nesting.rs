//! How deep the tables and lists of a TOML file go.

use toml_edit::TableLike;
use toml_edit::visit::{self, Visit};

/// No option nests a tenth as deep.
pub(super) const MAX_DEPTH: usize = 64;

/// The offset of a top-level key that holds too many levels. The parser limits brackets and dotted
/// keys each by themselves, so together they can still go thousands deep.
pub(super) fn first_too_deep(root: &toml_edit::Table) -> Option<usize> {
    let (key, _) = root.iter().find(|(_, item)| {
        let mut depth = Depth::default();
        depth.visit_item(item);
        depth.is_exceeded
    })?;
    Some(root.key(key).and_then(|key| key.span()).map_or(0, |span| span.start))
}

#[derive(Default)]
struct Depth {
    now: usize,
    is_exceeded: bool,
}

impl Depth {
    fn descend(&mut self, visit: impl FnOnce(&mut Self)) {
        self.is_exceeded |= self.now == MAX_DEPTH;
        if !self.is_exceeded {
            self.now += 1;
            visit(self);
            self.now -= 1;
        }
    }
}

impl<'a> Visit<'a> for Depth {
    fn visit_table_like(&mut self, table: &'a dyn TableLike) {
        self.descend(|depth| visit::visit_table_like(depth, table));
    }

    fn visit_array(&mut self, array: &'a toml_edit::Array) {
        self.descend(|depth| visit::visit_array(depth, array));
    }
}
