//! A graph as Graphviz text.

use super::Graph;
use super::bindings::Source;
use super::pass::{History, Work};
use super::plan::Plan;
use super::resource::Desc;
use crate::error::Result;

impl Graph {
    /// Passes are boxes, dashed when culled. A resource has a node for each time it is written.
    pub fn to_graphviz(&self) -> Result<String> {
        let plan = Plan::new(self)?;
        let mut lines =
            vec!["  rankdir=LR;".to_owned(), "  node [fontname=\"sans-serif\"];".to_owned()];
        let mut versions = vec![0; self.resources.len()];
        for (index, pass) in self.passes.iter().enumerate() {
            let (kind, color) = match pass.work {
                Work::Raster { .. } | Work::Clear { .. } => ("raster", "#f6d8a8"),
                Work::Compute { .. } => ("compute", "#bcd9ee"),
                _ => ("copy", "#dddddd"),
            };
            let style =
                if plan.steps.iter().any(|step| step.pass == index) { "filled" } else { "dashed" };
            let label = format!("{}\n{kind}", pass.name);
            lines.push(format!(
                "  p{index} [shape=box, style={style}, fillcolor=\"{color}\", label={label:?}];"
            ));
            for used in pass.uses() {
                let id = used.resource.0;
                if used.history != History::Replaces && versions[id] > 0 {
                    lines.push(format!("  r{id}_{} -> p{index};", versions[id]));
                }
                if used.access.writes() {
                    versions[id] += 1;
                    let label = format!(
                        "{}\n{}",
                        self.resources[id].name,
                        describe(self.resources[id].desc)
                    );
                    lines.push(format!("  r{id}_{} [label={label:?}];", versions[id]));
                    lines.push(format!("  p{index} -> r{id}_{};", versions[id]));
                }
            }
            for binding in pass.shaded().iter().flat_map(|(_, bindings)| &bindings.0) {
                let name = match &binding.source {
                    Source::UploadedImage(image) => &image.name,
                    Source::UploadedBuffer(buffer) => &buffer.name,
                    _ => continue,
                };
                lines.push(format!(
                    "  {name:?} [shape=cylinder]; {name:?} -> p{index} [color=gray];"
                ));
            }
        }
        Ok(format!("digraph frame {{\n{}\n}}\n", lines.join("\n")))
    }
}

fn describe(desc: Desc) -> String {
    match desc {
        Desc::Buffer(buffer) => format!("{} bytes", buffer.bytes),
        Desc::Image(image) => {
            let layers = image.array_layers.map(|layers| format!("x{layers}")).unwrap_or_default();
            format!("{}x{}{layers} {:?}", image.size_px[0], image.size_px[1], image.format)
        }
    }
}
