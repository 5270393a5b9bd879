//! Reading a frame back, with its graph and any of its intermediate images.

use super::map::Occasion;
use super::{Frame, Renderer};
use crate::camera::Window;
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
    /// Those that were asked for. An array gives a picture for each layer, with its number added,
    /// and so does each tile after the first.
    pub images: Vec<(String, Picture)>,
}

/// What has been read back so far.
struct Harvest {
    image: Picture,
    warnings: Vec<String>,
    graphviz: String,
    image_names: Vec<String>,
    images: Vec<(String, Picture)>,
    tiles: usize,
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
        let mut harvest = Harvest {
            image: Picture { width: size_px[0], height: size_px[1], rgba: Vec::new() },
            warnings: Vec::new(),
            graphviz: String::new(),
            image_names: Vec::new(),
            images: Vec::new(),
            tiles: 0,
        };
        let ask = |canvas: &mut Canvas<'_>| ask(canvas, names);
        let timings =
            self.run(scene, size_px, Occasion::Still, ask, |tickets, canvas, outcome| {
                harvest.add(tickets, canvas, outcome)
            })?;
        let Harvest { image, warnings, graphviz, image_names, images, .. } = harvest;
        Ok(Inspection { frame: Frame { image, timings, warnings }, graphviz, image_names, images })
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

impl Harvest {
    fn add(&mut self, tickets: Tickets, canvas: Canvas<'_>, outcome: &Outcome<'_>) -> Result<()> {
        puffin::profile_function!();
        let tile = if self.tiles == 0 { String::new() } else { format!(".tile{}", self.tiles) };
        for (name, image, ticket) in tickets.images {
            for (layer, picture) in
                Picture::from_layers(image.desc, outcome.bytes(ticket)).into_iter().enumerate()
            {
                let layer =
                    image.desc.array_layers.map(|_| format!(".layer{layer}")).unwrap_or_default();
                self.images.push((format!("{name}{layer}{tile}"), picture));
            }
        }
        if self.tiles == 0 {
            self.graphviz = canvas.graph.to_graphviz()?;
            self.image_names = image_names(&canvas.graph);
            self.image.rgba = vec![0; 4 * self.image.width as usize * self.image.height as usize];
        }
        self.paste(
            &Picture::from_layers(canvas.color.desc, outcome.bytes(tickets.color))[0],
            &canvas.window,
        );
        for warning in canvas.warnings {
            if !self.warnings.contains(&warning) {
                self.warnings.push(warning);
            }
        }
        self.tiles += 1;
        Ok(())
    }

    fn paste(&mut self, tile: &Picture, window: &Window) {
        let [low, high] = window.kept_px;
        let row = |width: u32, x: u32, y: u32| {
            let start = 4 * (y as usize * width as usize + x as usize);
            start..start + 4 * (high.x - low.x) as usize
        };
        for y in low.y..high.y {
            let source =
                &tile.rgba[row(tile.width, low.x - window.origin_px.x, y - window.origin_px.y)];
            self.image.rgba[row(self.image.width, low.x, y)].copy_from_slice(source);
        }
    }
}
