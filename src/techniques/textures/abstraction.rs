//! Kyprianidis and Döllner, "Image Abstraction by Structure Adaptive Filtering", applied to each mip
//! level by itself, as in section 3.1 of the paper on level-of-abstraction transitions. A texel gets
//! its abstracted colour, and in place of alpha how much outline there is.

use std::time::Instant;

use super::atlas::{Atlas, LEAST_SIDE};
use crate::error::Result;
use crate::gpu::{Format, Gpu, ImageDesc, Program, Sampler, shader_struct};
use crate::graph::{Bindings, Executor, Graph, ImageHandle};
use crate::progress::Progress;
use crate::scene::TextureOptions;
use crate::techniques::canvas::each_pixel;

/// Raise it when the shaders' results change, so that cached ones are not used.
const VERSION: u32 = 1;

shader_struct! {
    /// See `filter.glsl`.
    pub(super) struct Filter {
        smoothing: f32,
        step: f32,
        edge_contrast: f32,
        level: u32,
    }
}

impl Filter {
    pub fn of(options: &TextureOptions) -> Self {
        let TextureOptions { smoothing, edge_contrast, levels, .. } = *options;
        Self { smoothing, step: 100.0 / levels as f32, edge_contrast, level: 0 }
    }
}

pub(super) fn apply(gpu: &Gpu, atlas: &mut Atlas, filter: Filter) -> Result<()> {
    puffin::profile_scope!("texture abstraction");
    let mut hasher = blake3::Hasher::new();
    hasher.update(&VERSION.to_le_bytes()).update(bytemuck::bytes_of(&filter));
    hasher.update(bytemuck::cast_slice(&atlas.records())).update(&atlas.texels);
    let entry = format!("textures/{}.bin", hasher.finalize());
    if let Some(texels) = gpu.cache().read(&entry).filter(|it| it.len() == atlas.texels.len()) {
        atlas.texels = texels;
        return Ok(());
    }
    let progress = Progress::start("abstracting textures", atlas.texels.len() as u64);
    let mut executor = Executor::new(gpu)?;
    for level in 0..atlas.desc.mip_levels {
        for page in 0..atlas.desc.layers() {
            let (bytes, desc) = (
                atlas.bytes_of(page, level),
                ImageDesc::new([atlas.side(level); 2], Format::Rgba8Srgb),
            );
            let (sizes, rows) = tile_sizes(atlas, page);
            let bindings = Bindings::default()
                .uniform("settings", &Filter { level, ..filter })
                .sample(
                    "picture",
                    &gpu.upload_image("a texture page", desc, &atlas.texels[bytes.clone()])?,
                    Sampler::Coded,
                )
                .fetch("tile_sizes", &gpu.upload_buffer("tile sizes", &sizes)?);
            let mut graph = Graph::default();
            let used = ImageDesc::new([desc.size_px[0], (rows >> level).max(1)], desc.format);
            let result = add_passes(&mut graph, &bindings, used);
            let ticket = graph.read_back(result.id);
            let outcome = executor.run(&graph, Instant::now())?;
            atlas.texels[bytes.start..][..used.bytes() as usize]
                .copy_from_slice(&outcome.bytes(ticket)[..used.bytes() as usize]);
            progress.advance(bytes.len() as u64);
        }
    }
    gpu.cache().write(&entry, &atlas.texels);
    Ok(())
}

/// For each square of the least tile's size, the size of its tile; and how many rows of texels are used.
fn tile_sizes(atlas: &Atlas, page: u32) -> (Vec<u32>, u32) {
    let side = atlas.side(0) / LEAST_SIDE;
    let (mut sizes, mut rows) = (vec![0; (side * side) as usize], 0);
    for tile in atlas.tiles.iter().filter(|tile| tile.page == page) {
        let [low, high] = [tile.corner, tile.corner + tile.size].map(|it| it / LEAST_SIDE);
        for y in low.y..high.y {
            sizes[(y * side + low.x) as usize..(y * side + high.x) as usize]
                .fill(tile.size.x | tile.size.y << 16);
        }
        rows = rows.max(tile.corner.y + tile.size.y);
    }
    (sizes, rows)
}

fn add_passes(graph: &mut Graph, shared: &Bindings, desc: ImageDesc) -> ImageHandle {
    let mut pass =
        |path: &'static str, is_second: bool, inputs: &[(&'static str, ImageHandle)], format| {
            let result = graph.image(path, ImageDesc { format, ..desc });
            let bindings =
                inputs.iter().fold(shared.clone(), |all, &(name, image)| all.fetch(name, image));
            let pass = graph.compute(path, Program::new(&[path]).define("SECOND", is_second));
            pass.bind(&bindings.write("result", result)).dispatch(each_pixel(desc.size_px));
            result
        };
    let words = Format::R32Uint;
    let tensor = pass("textures/tensor.comp", false, &[], words);
    let tensor = pass("textures/flow.comp", false, &[("tensor", tensor)], words);
    let flow = ("flow", pass("textures/flow.comp", true, &[("tensor", tensor)], words));
    let mut colors = pass("textures/lab.comp", false, &[], words);
    // Outlines are found after one round of smoothing, and colours are taken after two.
    let [once, twice] = [(); 2].map(|()| {
        for is_along in [false, true] {
            colors = pass("textures/bilateral.comp", is_along, &[flow, ("colors", colors)], words);
        }
        ("colors", colors)
    });
    let differences =
        ("differences", pass("textures/difference.comp", false, &[flow, once], Format::R32Float));
    pass("textures/finish.comp", false, &[flow, twice, differences], desc.format)
}
