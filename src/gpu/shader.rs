//! GLSL to SPIR-V, through shaderc and the disk cache.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use ash::vk;
use shaderc::{CompileOptions, Compiler, EnvVersion, ResolvedInclude, ShaderKind, TargetEnv};

use super::Library;
use crate::cache::DiskCache;
use crate::error::{Error, Result};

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

    fn glsl<'a>(&'a self, library: &'a Library) -> Result<&'a str> {
        match self {
            Self::Library(path) => library.file(path).map_err(Error::new),
            Self::Text { glsl, .. } => Ok(glsl),
        }
    }

    /// Changes with its text, and with that of anything that it includes.
    pub(super) fn fingerprint(&self, library: &Library) -> Result<blake3::Hash> {
        let mut hasher = blake3::Hasher::new();
        library.hash_into(self.glsl(library)?, &mut hasher);
        Ok(hasher.finalize())
    }

    pub(super) fn compile(
        &self,
        library: &Library,
        defines: &[(&str, u32)],
        cache: &DiskCache,
    ) -> Result<Vec<u32>> {
        puffin::profile_function!(self.name());
        let (version, text) = (env!("CARGO_PKG_VERSION"), self.fingerprint(library)?);
        let inputs = format!("{version} {} {defines:?} {text}", self.name());
        let entry = format!("shaders/{}.spv", blake3::hash(inputs.as_bytes()));
        if let Some(bytes) = cache.read(&entry) {
            return Ok(bytemuck::pod_collect_to_vec(&bytes));
        }
        let spirv = self.run_compiler(library, defines)?;
        cache.write(&entry, bytemuck::cast_slice(&spirv));
        Ok(spirv)
    }

    fn run_compiler(&self, library: &Library, defines: &[(&str, u32)]) -> Result<Vec<u32>> {
        let glsl = self.glsl(library)?;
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
            let content = library.file(path)?.to_owned();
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

#[cfg(test)]
mod tests {
    use super::*;

    fn text(glsl: &str) -> Shader {
        Shader::Text { name: "mine.comp".into(), glsl: glsl.into() }
    }

    #[test]
    fn an_error_after_an_include_names_the_file_and_line() {
        let shader = text("#version 450\n#include \"view.glsl\"\nvoid main() {\n  oops();\n}\n");
        let message = shader
            .compile(&Library::embedded(), &[], &DiskCache::default())
            .unwrap_err()
            .to_string();
        assert!(message.starts_with("mine.comp:4: ") && message.contains("oops"), "{message}");
    }

    #[test]
    fn an_error_inside_an_include_names_the_include() {
        let shader =
            text("#version 450\n#define vec2 oops\n#include \"view.glsl\"\nvoid main() {}\n");
        let message = shader
            .compile(&Library::embedded(), &[], &DiskCache::default())
            .unwrap_err()
            .to_string();
        assert!(message.starts_with("view.glsl:"), "{message}");
    }

    #[test]
    fn the_cache_is_read_and_tells_macros_apart() {
        let folder = tempfile::tempdir().unwrap();
        let cache = DiskCache::in_folder(folder.path());
        let shader = text("#version 450\nlayout(local_size_x = N) in;\nvoid main() {}\n");
        let first = shader.compile(&Library::embedded(), &[("N", 1)], &cache).unwrap();
        let entry =
            std::fs::read_dir(folder.path().join("shaders")).unwrap().next().unwrap().unwrap();
        cache.write(&format!("shaders/{}", entry.file_name().display()), &7u32.to_ne_bytes());
        assert_eq!(shader.compile(&Library::embedded(), &[("N", 1)], &cache).unwrap(), [7]);
        let second = shader.compile(&Library::embedded(), &[("N", 2)], &cache).unwrap();
        assert!(second.len() > 1 && second != first);
    }
}
