//! GLSL to SPIR-V, through shaderc and the disk cache.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use ash::vk;
use include_dir::{Dir, include_dir};
use shaderc::{CompileOptions, Compiler, EnvVersion, ResolvedInclude, ShaderKind, TargetEnv};

use crate::cache::DiskCache;
use crate::error::{Error, Result};

static LIBRARY: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/shaders");

/// The text of each shader by its path: the embedded one, unless the folder `VEDUTA_SHADERS` has a
/// file of that name.
static SOURCES: LazyLock<BTreeMap<PathBuf, Cow<'_, str>>> = LazyLock::new(|| {
    let (mut sources, mut entries) = (BTreeMap::new(), Vec::from_iter(LIBRARY.entries()));
    while let Some(entry) = entries.pop() {
        entries.extend(entry.children());
        sources.extend(
            entry
                .as_file()
                .map(|file| (file.path().into(), String::from_utf8_lossy(file.contents()))),
        );
    }
    let Some(root) = std::env::var_os("VEDUTA_SHADERS").map(PathBuf::from) else { return sources };
    let mut paths = vec![PathBuf::new()];
    while let Some(path) = paths.pop() {
        let inside = std::fs::read_dir(root.join(&path)).into_iter().flatten().flatten();
        paths.extend(inside.map(|entry| path.join(entry.file_name())));
        let is_shader = |ending: &OsStr| {
            ["glsl", "vert", "geom", "frag", "comp"].iter().any(|known| ending == *known)
        };
        if path.extension().is_some_and(is_shader)
            && let Ok(bytes) = std::fs::read(root.join(&path))
        {
            sources.insert(path, String::from_utf8_lossy(&bytes).into_owned().into());
        }
    }
    sources
});

/// One stage's source. The extension of its name tells the stage.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shader {
    /// A path under `shaders/`.
    Library(&'static str),
    /// Text from elsewhere, which may include the library.
    Text { name: Arc<str>, glsl: Arc<str> },
}

/// The stages of a pipeline, and the macros that they are compiled with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Program {
    pub shaders: Vec<Shader>,
    pub defines: Vec<(&'static str, u32)>,
}

impl Program {
    pub fn new(paths: &[&'static str]) -> Self {
        Self { shaders: paths.iter().copied().map(Shader::Library).collect(), defines: Vec::new() }
    }

    /// Other stages, with the same macros.
    pub fn with(&self, paths: &[&'static str]) -> Self {
        Self { defines: self.defines.clone(), ..Self::new(paths) }
    }

    /// A macro that is defined again takes the later value.
    pub fn define(mut self, name: &'static str, value: impl Into<u32>) -> Self {
        self.defines.retain(|(known, _)| *known != name);
        self.defines.push((name, value.into()));
        self
    }
}

impl Shader {
    pub fn name(&self) -> &str {
        match self {
            Self::Library(path) => path,
            Self::Text { name, .. } => name,
        }
    }

    pub(super) fn stage(&self) -> Result<(ShaderKind, vk::ShaderStageFlags)> {
        match Path::new(self.name()).extension().and_then(|extension| extension.to_str()) {
            Some("vert") => Ok((ShaderKind::Vertex, vk::ShaderStageFlags::VERTEX)),
            Some("geom") => Ok((ShaderKind::Geometry, vk::ShaderStageFlags::GEOMETRY)),
            Some("frag") => Ok((ShaderKind::Fragment, vk::ShaderStageFlags::FRAGMENT)),
            Some("comp") => Ok((ShaderKind::Compute, vk::ShaderStageFlags::COMPUTE)),
            _ => Err(Error::new(format!("{}: not .vert, .geom, .frag or .comp", self.name()))),
        }
    }

    pub(super) fn compile(&self, defines: &[(&str, u32)], cache: &DiskCache) -> Result<Vec<u32>> {
        puffin::profile_function!(self.name());
        let glsl = match self {
            Self::Library(path) => library_file(path).map_err(Error::new)?,
            Self::Text { glsl, .. } => glsl,
        };
        let inputs = format!("{} {} {defines:?} {glsl}", *LIBRARY_HASH, self.name());
        let entry = format!("shaders/{}.spv", blake3::hash(inputs.as_bytes()));
        if let Some(bytes) = cache.read(&entry) {
            return Ok(bytemuck::pod_collect_to_vec(&bytes));
        }
        let spirv = self.run_compiler(glsl, defines)?;
        cache.write(&entry, bytemuck::cast_slice(&spirv));
        Ok(spirv)
    }

    fn run_compiler(&self, glsl: &str, defines: &[(&str, u32)]) -> Result<Vec<u32>> {
        // Starting a compiler builds its table of built-in functions, which is slow.
        static COMPILER: LazyLock<shaderc::Result<Compiler>> = LazyLock::new(Compiler::new);
        if glsl.contains('\0') || self.name().contains('\0') {
            return Err(Error::new(format!("{}: the text holds a NUL character", self.name())));
        }
        let compiler = COMPILER.as_ref().map_err(Error::new)?;
        let mut options = CompileOptions::new().map_err(Error::new)?;
        // For 1.3, `discard` and workgroup sizes would need features that gain us nothing.
        options.set_target_env(TargetEnv::Vulkan, EnvVersion::Vulkan1_2 as u32);
        options.set_auto_bind_uniforms(true);
        options.set_include_callback(|path, _, _, _| {
            let content = library_file(path)?.to_owned();
            Ok(ResolvedInclude { resolved_name: path.to_owned(), content })
        });
        for (name, value) in defines {
            options.add_macro_definition(name, Some(&value.to_string()));
        }
        // Left unoptimised, because optimising strips the names that passes bind by, and drivers
        // optimise anyway.
        match compiler.compile_into_spirv(
            glsl,
            self.stage()?.0,
            self.name(),
            "main",
            Some(&options),
        ) {
            Ok(compiled) => Ok(compiled.as_binary().to_vec()),
            Err(shaderc::Error::CompilationError(_, log)) => Err(Error::new(log.trim_end())),
            Err(cause) => Err(Error::new(format!("{}: {cause}", self.name()))),
        }
    }
}

fn library_file(path: &str) -> std::result::Result<&'static str, String> {
    let text = SOURCES.get(Path::new(path)).map(|text| &**text);
    text.ok_or_else(|| format!("there is no `{path}` among Veduta's shaders"))
}

/// Changes with any shader, so that a cached one never outlives something that it includes.
static LIBRARY_HASH: LazyLock<blake3::Hash> = LazyLock::new(|| {
    let mut hasher = blake3::Hasher::new();
    hasher.update(env!("CARGO_PKG_VERSION").as_bytes());
    for (path, text) in &*SOURCES {
        hasher.update(path.as_os_str().as_encoded_bytes()).update(text.as_bytes());
    }
    hasher.finalize()
});

#[cfg(test)]
mod tests {
    use super::*;

    fn text(glsl: &str) -> Shader {
        Shader::Text { name: "mine.comp".into(), glsl: glsl.into() }
    }

    #[test]
    fn an_error_after_an_include_names_the_file_and_line() {
        let shader = text("#version 450\n#include \"view.glsl\"\nvoid main() {\n  oops();\n}\n");
        let message = shader.compile(&[], &DiskCache::default()).unwrap_err().to_string();
        assert!(message.starts_with("mine.comp:4: ") && message.contains("oops"), "{message}");
    }

    #[test]
    fn an_error_inside_an_include_names_the_include() {
        let shader =
            text("#version 450\n#define vec2 oops\n#include \"view.glsl\"\nvoid main() {}\n");
        let message = shader.compile(&[], &DiskCache::default()).unwrap_err().to_string();
        assert!(message.starts_with("view.glsl:"), "{message}");
    }

    #[test]
    fn the_cache_is_read_and_tells_macros_apart() {
        let folder = tempfile::tempdir().unwrap();
        let cache = DiskCache::in_folder(folder.path());
        let shader = text("#version 450\nlayout(local_size_x = N) in;\nvoid main() {}\n");
        let first = shader.compile(&[("N", 1)], &cache).unwrap();
        let entry =
            std::fs::read_dir(folder.path().join("shaders")).unwrap().next().unwrap().unwrap();
        cache.write(&format!("shaders/{}", entry.file_name().display()), &7u32.to_ne_bytes());
        assert_eq!(shader.compile(&[("N", 1)], &cache).unwrap(), [7]);
        let second = shader.compile(&[("N", 2)], &cache).unwrap();
        assert!(second.len() > 1 && second != first);
    }
}
