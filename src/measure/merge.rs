//! The reports of a sweep's shards become one.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::saved::{MACHINE, Saved, WORK};
use crate::error::{Error, Result};

const SWEEP: [&str; 5] = ["/version", "/warmup", "/shard/count", "/shard/vary", "/shard/frames"];

/// Refuses shards of different sweeps or devices, and any that is missing or given twice.
pub(crate) fn merge(reports: &[Saved]) -> Result<Value> {
    let shards = by_number(reports)?;
    let (mut runs, mut references) = (BTreeMap::new(), Vec::new());
    for (report, number) in shards.iter().zip(1..) {
        let places = report.outline.shard.as_ref().map_or(&[][..], |it| &it.runs);
        let own = report.json["runs"].as_array().map_or(&[][..], Vec::as_slice);
        let is_whole = places.len() == own.len() && own.iter().all(Value::is_object);
        let Some(&reference) = places.get(report.outline.reference).filter(|_| is_whole) else {
            return Err(Error::in_file(&report.path, "its runs are not those that `shard` lists"));
        };
        references.push(reference);
        for (&place, run) in places.iter().zip(own) {
            runs.entry(place).or_insert((run.clone(), number, reference));
        }
    }
    if let Some((_, missing)) = runs.keys().zip(0..).find(|(place, due)| *place != due) {
        return Err(Error::new(format!("no shard has run {}", missing + 1)));
    }
    let reference = references.into_iter().min();
    let runs = runs.into_values().map(|(mut run, number, own_reference)| {
        run["shard"] = json!(number);
        if Some(own_reference) != reference {
            run["ratio"] = Value::Null;
        }
        run
    });
    let mut merged = shards[0].json.clone();
    merged["runs"] = runs.collect();
    (merged["reference"], merged["shard"]) = (json!(reference), Value::Null);
    Ok(merged)
}

/// There is at least one.
fn by_number(reports: &[Saved]) -> Result<Vec<&Saved>> {
    let (mut shards, mut count) = (BTreeMap::new(), 1);
    for report in reports {
        let refuse = |cause: String| Err(Error::in_file(&report.path, cause));
        let Some(share) = report.outline.shard.as_ref().filter(|_| report.json.is_object()) else {
            return refuse("this report was not made with --shard".into());
        };
        let pointers = [&MACHINE[..], &SWEEP, &WORK].concat();
        if let Some(difference) = report.difference(&reports[0].json, &pointers) {
            return refuse(format!("{difference} as in {}", reports[0].path.display()));
        }
        count = share.count.max(1);
        if let Some(other) = shards.insert(share.number, report) {
            return refuse(format!("shard {} is also in {}", share.number, other.path.display()));
        }
    }
    let find = |number| {
        let missing = || Error::new(format!("shard {number}/{count} is missing"));
        shards.get(&number).copied().ok_or_else(missing)
    };
    (1..=count).map(find).collect()
}
