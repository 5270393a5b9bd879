//! Changing TOML so that the rest of it, comments included, stays as the user wrote it.

use serde_json::Value as Json;
use toml_edit::{ArrayOfTables, InlineTable, Item, Table, TableLike, Value};

/// An unset option is `auto`.
pub(crate) fn from_json(json: &Json) -> Value {
    match json {
        Json::Null => "auto".into(),
        Json::Bool(flag) => (*flag).into(),
        Json::Number(number) => {
            number.as_i64().map_or(number.as_f64().unwrap_or_default().into(), Value::from)
        }
        Json::String(text) => text.into(),
        Json::Array(items) => items.iter().map(from_json).collect(),
        Json::Object(entries) => {
            Value::InlineTable(entries.iter().map(|(key, it)| (key, from_json(it))).collect())
        }
    }
}

/// Replaces a value, and keeps the comments round it.
pub(crate) fn replace(old: &mut Value, mut new: Value) {
    *new.decor_mut() = old.decor().clone();
    *old = new;
}

/// Sets a dotted key, wherever and however the table spells it.
pub(crate) fn set(table: &mut dyn TableLike, key: &str, value: Value) {
    match table.get_mut(key) {
        Some(Item::Value(old)) => return replace(old, value),
        Some(Item::ArrayOfTables(tables)) => {
            match value
                .as_array()
                .and_then(|it| it.iter().map(Value::as_inline_table).collect::<Option<Vec<_>>>())
            {
                Some(new) if !new.is_empty() => set_tables(tables, &new),
                _ => _ = table.insert(key, Item::Value(value)),
            }
            return;
        }
        _ => {}
    }
    let mut splits = key.match_indices('.').map(|(at, _)| (&key[..at], &key[at + 1..]));
    let known =
        splits.clone().rfind(|(group, _)| table.get(group).is_some_and(Item::is_table_like));
    let Some((group, rest)) = known.or(splits.next()) else {
        table.insert(key, Item::Value(value));
        return;
    };
    if known.is_none() {
        let mut new = Table::new();
        new.set_implicit(true);
        table.insert(group, Item::Table(new));
    }
    if let Some(inner) = table.get_mut(group).and_then(Item::as_table_like_mut) {
        set(inner, rest, value);
    }
}

/// Each table that is there already keeps its comments.
fn set_tables(tables: &mut ArrayOfTables, new: &[&InlineTable]) {
    while tables.len() > new.len() {
        tables.remove(tables.len() - 1);
    }
    tables.extend((tables.len()..new.len()).map(|_| Table::new()));
    for (table, new) in tables.iter_mut().zip(new) {
        table.retain(|key, _| new.contains_key(key));
        new.iter().for_each(|(key, value)| set(table, key, value.clone()));
    }
}

/// Adds a table to a list of them, in either spelling.
pub(crate) fn push(table: &mut Table, key: &str, new: Table) {
    match table.entry(key).or_insert(Item::ArrayOfTables(ArrayOfTables::new())) {
        Item::ArrayOfTables(tables) => tables.push(new),
        Item::Value(Value::Array(items)) => items.push(new.into_inline_table()),
        single => {
            let first = std::mem::take(single).into_table();
            *single = Item::ArrayOfTables(first.into_iter().chain([new]).collect());
        }
    }
}

/// Changes each text within an item for which `change` gives another.
pub(crate) fn map_texts(item: &mut Item, change: &dyn Fn(&str) -> Option<String>) {
    struct Mapper<'a>(&'a dyn Fn(&str) -> Option<String>);
    impl toml_edit::visit_mut::VisitMut for Mapper<'_> {
        fn visit_string_mut(&mut self, text: &mut toml_edit::Formatted<String>) {
            if let Some(mut new) = (self.0)(text.value()).map(toml_edit::Formatted::new) {
                *new.decor_mut() = text.decor().clone();
                *text = new;
            }
        }
    }
    toml_edit::visit_mut::VisitMut::visit_item_mut(&mut Mapper(change), item);
}

/// Makes the changes from `base` to `ours` in `theirs` too, except to what that has changed itself.
pub(crate) fn merge(base: &Item, ours: &Item, theirs: &mut Item) {
    let length = |item: &Item| (0..).take_while(|&at: &usize| item.get(at).is_some()).count();
    let count = length(base);
    if let (Some(base), Some(ours), Some(theirs)) =
        (base.as_table_like(), ours.as_table_like(), theirs.as_table_like_mut())
    {
        for (key, item) in ours.iter() {
            match (base.get(key), theirs.get_mut(key)) {
                (Some(base), Some(theirs)) => merge(base, item, theirs),
                (None, None) => _ = theirs.insert(key, item.clone()),
                _ => {}
            }
        }
        for (key, item) in base.iter().filter(|it| !ours.contains_key(it.0)) {
            if theirs.get(key).is_some_and(|it| it.to_string() == item.to_string()) {
                theirs.remove(key);
            }
        }
    } else if count > 0 && length(ours) == count && length(theirs) == count {
        (0..count).for_each(|at| merge(&base[at], &ours[at], &mut theirs[at]));
    } else if theirs.to_string() == base.to_string() {
        theirs.clone_from(ours);
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use toml_edit::DocumentMut;

    use super::*;

    #[test]
    fn a_merge_removes_only_what_the_other_side_has_left_alone() {
        let [base, ours, mut theirs] =
            ["a = 1\nb = 1\n", "", "a = 1\nb = 2\n"].map(|it| it.parse::<DocumentMut>().unwrap());
        merge(base.as_item(), ours.as_item(), theirs.as_item_mut());
        assert_eq!(theirs.to_string(), "b = 2\n");
    }

    #[test]
    fn a_key_is_set_where_it_stands_and_comments_stay() {
        for (before, key, value, after) in [
            (
                "# a\n[camera] # b\nfov = 1 # c\n",
                "camera.fov",
                json!(2),
                "# a\n[camera] # b\nfov = 2 # c\n",
            ),
            (
                "camera.fov = 1 # c\n",
                "camera.pitch",
                json!(2.5),
                "camera.fov = 1 # c\ncamera.pitch = 2.5\n",
            ),
            ("'camera.fov' = 1\n", "camera.fov", json!(null), "'camera.fov' = \"auto\"\n"),
            ("camera = { fov = 1 }\n", "camera.fov", json!(2), "camera = { fov = 2 }\n"),
            ("[sun] # b\n", "haze", json!(1), "haze = 1\n[sun] # b\n"),
            (
                "haze = 1\n",
                "roads.lod.by",
                json!(["lens"]),
                "haze = 1\n\n[roads.lod]\nby = [\"lens\"]\n",
            ),
            (
                "# a\n[[routes]]\nx = 1 # b\n",
                "routes",
                json!([{"x": 2}, {"y": 3}]),
                "# a\n[[routes]]\nx = 2 # b\n\n[[routes]]\ny = 3\n",
            ),
        ] {
            let mut document: DocumentMut = before.parse().unwrap();
            set(document.as_table_mut(), key, from_json(&value));
            assert_eq!(document.to_string(), after);
        }
    }
}
