//! Colours as they are written in scenes and styles.

use std::fmt::{self, Debug, Display};

use glam::Vec4;

use super::node::{Node, Parsed};
use super::option::{Context, Kind, OptionValue};
use crate::srgb::linear_from_srgb;

/// sRGB red, green and blue, and straight alpha.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Color(pub [u8; 4]);

impl Color {
    pub const TRANSPARENT: Self = Self([0; 4]);

    /// An opaque colour from `0xrrggbb`.
    pub const fn rgb(hex: u32) -> Self {
        let [_, red, green, blue] = hex.to_be_bytes();
        Self([red, green, blue, 255])
    }

    /// Reads `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`.
    pub fn parse(text: &str) -> Option<Self> {
        let digits = text.trim().strip_prefix('#')?.chars().map(|c| Some(c.to_digit(16)? as u8));
        let digits: Vec<u8> = digits.collect::<Option<_>>()?;
        let digits_per_channel = match digits.len() {
            3 | 4 => 1,
            6 | 8 => 2,
            _ => return None,
        };
        let mut channels = [255; 4];
        for (channel, digits) in channels.iter_mut().zip(digits.chunks(digits_per_channel)) {
            *channel = digits[0] * 16 + digits[digits_per_channel - 1];
        }
        Some(Self(channels))
    }

    /// Linear light multiplied by alpha, the form in which shaders blend.
    pub fn linear_premultiplied(self) -> Vec4 {
        let linear = linear_from_srgb(self.0);
        linear.with_w(1.0) * linear.w
    }
}

impl Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match u32::from_be_bytes(self.0) {
            rgba if self.0[3] == 255 => write!(formatter, "#{:06x}", rgba >> 8),
            rgba => write!(formatter, "#{rgba:08x}"),
        }
    }
}

impl Debug for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, formatter)
    }
}

impl OptionValue for Color {
    const KIND: Kind = Kind::Color;

    fn read(node: &Node, _: &Context) -> Parsed<Self> {
        let color = node.text().and_then(Self::parse);
        color.ok_or_else(|| node.expected("a colour (#rgb, #rgba, #rrggbb or #rrggbbaa)"))
    }

    fn to_json(&self) -> serde_json::Value {
        self.to_string().into()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn all_four_forms_are_read() {
        assert_eq!(Color::parse("#fD8"), Some(Color([255, 221, 136, 255])));
        assert_eq!(Color::parse("#1234"), Some(Color([0x11, 0x22, 0x33, 0x44])));
        assert_eq!(Color::parse("#0a1B2c"), Some(Color::rgb(0x0a1b2c)));
        assert_eq!(Color::parse("#01020380").unwrap().to_string(), "#01020380");
        for bad in ["fff", "#", "#12345", "#ggg", "#+1+2+3", "#ääa", "red"] {
            assert_eq!(Color::parse(bad), None, "{bad}");
        }
    }

    #[test]
    fn colour_is_decoded_before_it_is_multiplied_by_alpha() {
        let expected = Vec4::new(1.0, 0.215_860_5, 0.003_035_27, 1.0) * 0.2;
        assert!(Color([255, 128, 10, 51]).linear_premultiplied().abs_diff_eq(expected, 1e-6));
    }
}
