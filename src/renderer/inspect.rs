//! Reading a frame back, with its graph and any of its intermediate images.

use super::{Frame, Renderer};
use crate::error::{Error, Result};
use crate::graph::{Graph, ImageHandle, Outcome, ReadBack};
use crate::picture::Picture;
use crate::scene::Scene;
use crate::techniques::Canvas;

pub(crate) struct Inspection {
    pub frame: Frame,
    pub graphviz: String,
    /// Every image of the frame.
    pub image_names: Vec<String>,
    /// Those that were asked for. An array gives a picture for each layer, with its number added.
    pub images: Vec<(String, Picture)>,
}

struct Tickets {
    color: ReadBack,
    images: Vec<(String, ImageHandle, ReadBack)>,
}

impl Renderer {
    /// The name `all` asks for every image.
    pub(crate) fn inspect(
        &mut self,
        scene: &Scene,
        size_px: [u32; 2],
        names: &[String],
    ) -> Result<Inspection> {
        self.run(scene, size_px, |canvas| ask(canvas, names), collect)
    }
}

fn image_names(graph: &Graph) -> Vec<String> {
    graph.images().map(|(name, _)| name.to_owned()).collect()
}

fn ask(canvas: &mut Canvas<'_>, names: &[String]) -> Result<Tickets> {
    let graph = &mut canvas.graph;
    let known = image_names(graph);
    if let Some(unknown) = names.iter().find(|name| *name != "all" && !known.contains(name)) {
        return Err(Error::usage(format!(
            "this frame has no image `{unknown}`; it has {}",
            known.join(", ")
        )));
    }
    let wanted = graph
        .images()
        .filter(|(name, _)| names.iter().any(|wanted| wanted == "all" || wanted == name));
    let wanted: Vec<_> = wanted.map(|(name, image)| (name.to_owned(), image)).collect();
    let images =
        wanted.into_iter().map(|(name, image)| (name, image, graph.read_back(image.id))).collect();
    Ok(Tickets { images, color: graph.read_back(canvas.color.id) })
}

fn collect(tickets: Tickets, canvas: Canvas<'_>, outcome: Outcome<'_>) -> Result<Inspection> {
    puffin::profile_function!();
    let mut images = Vec::new();
    for (name, image, ticket) in tickets.images {
        for (layer, picture) in
            Picture::from_layers(image.desc, outcome.bytes(ticket)).into_iter().enumerate()
        {
            let suffix =
                image.desc.array_layers.map(|_| format!(".layer{layer}")).unwrap_or_default();
            images.push((format!("{name}{suffix}"), picture));
        }
    }
    let image =
        Picture::from_layers(canvas.color.desc, outcome.bytes(tickets.color)).swap_remove(0);
    Ok(Inspection {
        graphviz: canvas.graph.to_graphviz()?,
        image_names: image_names(&canvas.graph),
        frame: Frame { image, timings: outcome.timings, warnings: canvas.warnings },
        images,
    })
}
