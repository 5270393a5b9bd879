//! Rust types that shaders read, and the check that both sides lay them out alike.

use bytemuck::Pod;
use glam::{IVec2, UVec2, UVec4, Vec4};

use super::Format;

/// Where a Rust type keeps its fields.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StructLayout {
    pub name: &'static str,
    pub bytes: usize,
    /// Names and offsets. None for scalars and vectors.
    pub fields: &'static [(&'static str, usize)],
}

/// Something that a buffer or a uniform block can hold.
pub(crate) trait Element: Pod {
    const LAYOUT: StructLayout;
    /// The format in which shaders fetch it, for the types that are a texel.
    const TEXEL: Option<Format> = None;
}

macro_rules! texel_elements {
    ($($element:ty => $format:ident),*) => {$(
        impl Element for $element {
            const LAYOUT: StructLayout =
                StructLayout { name: stringify!($element), bytes: size_of::<Self>(), fields: &[] };
            const TEXEL: Option<Format> = Some(Format::$format);
        }
    )*};
}

texel_elements!(u32 => R32Uint, IVec2 => Rg32Sint, UVec2 => Rg32Uint, UVec4 => Rgba32Uint, Vec4 => Rgba32Float);

/// Declares a struct that a shader has a twin of. Binding it compares the two, field by field.
///
/// Fields whose names start with `_` are padding, and the shader leaves them out.
macro_rules! shader_struct {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident {
        $($(#[$field_doc:meta])* $field:ident: $kind:ty,)*
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
        #[repr(C)]
        $visibility struct $name {
            $($(#[$field_doc])* pub $field: $kind,)*
        }

        impl $crate::gpu::Element for $name {
            const LAYOUT: $crate::gpu::StructLayout = $crate::gpu::StructLayout {
                name: stringify!($name),
                bytes: size_of::<Self>(),
                fields: &[$((stringify!($field), std::mem::offset_of!(Self, $field)),)*],
            };
        }
    };
}
pub(crate) use shader_struct;

/// Where a shader keeps the fields of a block, or of the elements of a block's one array.
#[derive(Clone, Debug, Default)]
pub(crate) struct ReflectedLayout {
    pub fields: Vec<(String, usize)>,
    /// The end of the last field.
    pub least_bytes: usize,
    /// For an array, the step from one element to the next.
    pub stride: Option<usize>,
}

impl StructLayout {
    /// Fails with the first difference from the shader's layout.
    pub fn check(&self, shader: &ReflectedLayout) -> Result<(), String> {
        let name = self.name;
        let ours = self.fields.iter().filter(|(field, _)| !field.starts_with('_'));
        for &(field, offset) in ours {
            match shader.fields.iter().find(|(theirs, _)| theirs == field) {
                None => return Err(format!("{name}.{field} is not in the shader")),
                Some(&(_, theirs)) if theirs != offset => {
                    return Err(format!(
                        "{name}.{field} is at byte {offset} in Rust and at {theirs} in the shader"
                    ));
                }
                Some(_) => {}
            }
        }
        let is_ours = |field: &str| self.fields.iter().any(|&(ours, _)| ours == field);
        if let Some((field, _)) = shader.fields.iter().find(|(field, _)| !is_ours(field)) {
            return Err(format!("the shader's `{field}` is not in {name}"));
        }
        let theirs = shader.stride.unwrap_or(shader.least_bytes);
        if self.bytes < theirs || (shader.stride.is_some() && self.bytes != theirs) {
            return Err(format!(
                "{name} takes {} bytes in Rust and {theirs} in the shader",
                self.bytes
            ));
        }
        Ok(())
    }
}
