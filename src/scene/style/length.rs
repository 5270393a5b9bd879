//! Lengths on the ground, on the screen, or the sum of both.

use std::fmt::{self, Display};

use crate::scene::node::{Node, Parsed};

const MAX_METRES: f32 = 10_000.0;
const MAX_PIXELS: f32 = 1_000.0;

/// So many metres on the ground plus so many pixels on the screen. Neither is negative.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Length {
    pub metres: f32,
    pub pixels: f32,
}

impl Length {
    pub const ZERO: Self = Self { metres: 0.0, pixels: 0.0 };

    pub fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    pub(super) fn has_one_unit(self) -> bool {
        (self.metres > 0.0) != (self.pixels > 0.0)
    }

    /// Equal but for the rounding of a sum.
    pub(super) fn is_close_to(self, other: Self) -> bool {
        let close = |a: f32, b: f32| (a - b).abs() <= 1e-6 * a.max(b);
        close(self.metres, other.metres) && close(self.pixels, other.pixels)
    }

    pub(super) fn read(node: &Node) -> Parsed<Self> {
        let malformed = || node.expected(r#"a length such as "12m", "4px" or "9m + 1.5px""#);
        if let Some(number) = node.number().or_else(|| node.text()?.trim().parse().ok()) {
            return match number {
                0.0 => Ok(Self::ZERO),
                _ if number > 0.0 && number.is_finite() => Err(node
                    .fault(format!(r#"{number} needs a unit: write "{number}m" or "{number}px""#))),
                _ => Err(malformed()),
            };
        }
        let mut length = Self::ZERO;
        for term in node.text().ok_or_else(malformed)?.split('+').map(str::trim) {
            let (digits, sum) = match (term.strip_suffix("px"), term.strip_suffix('m')) {
                (Some(digits), _) => (digits, &mut length.pixels),
                (_, Some(digits)) => (digits, &mut length.metres),
                _ => return Err(malformed()),
            };
            let number: f32 = digits.trim().parse().map_err(|_| malformed())?;
            if number.is_nan() || number < 0.0 {
                return Err(node.expected("a length of 0 or more"));
            }
            *sum += number;
        }
        if length.metres > MAX_METRES || length.pixels > MAX_PIXELS {
            return Err(node.expected(format!("at most {MAX_METRES}m and {MAX_PIXELS}px")));
        }
        Ok(length)
    }
}

impl Display for Length {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.metres, self.pixels) {
            (metres, 0.0) => write!(formatter, "{metres}m"),
            (0.0, pixels) => write!(formatter, "{pixels}px"),
            (metres, pixels) => write!(formatter, "{metres}m + {pixels}px"),
        }
    }
}
