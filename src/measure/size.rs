//! A frame's size, as `--size` and `--vary size=` spell it.

use crate::error::{Error, Result};

const MAX_SIDE_PX: u32 = 16_384;

/// Reads `WIDTHxHEIGHT`.
pub(crate) fn parse_size(text: &str) -> Result<[u32; 2]> {
    let side = |text: &str| text.trim().parse().ok().filter(|px| (1..=MAX_SIDE_PX).contains(px));
    text.split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some([side(width)?, side(height)?]))
        .ok_or_else(|| {
            Error::usage(format!("a size is WIDTHxHEIGHT, each from 1 to {MAX_SIDE_PX} pixels"))
        })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_side_is_from_1_to_16384() {
        assert_eq!(parse_size("1280x800").unwrap(), [1280, 800]);
        assert_eq!(parse_size("1X16384").unwrap(), [1, 16_384]);
        for text in ["", "800", "0x1", "1x16385", "-1x1", "1.5x2", "1x2x3", "4294967297x1"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }
}
