//! A frame's size, as `--size` and `--vary size=` spell it.

use crate::error::{Error, Result};
use crate::picture::MAX_PIXELS;

const MAX_SIDE_PX: u32 = 65_535;

/// Reads `WIDTHxHEIGHT`.
pub(crate) fn parse_size(text: &str) -> Result<[u32; 2]> {
    let side = |text: &str| text.trim().parse().ok().filter(|px| (1..=MAX_SIDE_PX).contains(px));
    let [width, height] = text
        .split_once(['x', 'X', '×'])
        .and_then(|(width, height)| Some([side(width)?, side(height)?]))
        .ok_or_else(|| {
            Error::usage(format!("a size is WIDTHxHEIGHT, each from 1 to {MAX_SIDE_PX} pixels"))
        })?;
    let pixels = u64::from(width) * u64::from(height);
    if pixels > MAX_PIXELS {
        return Err(Error::usage(format!("that is {pixels} pixels; the most is {MAX_PIXELS}")));
    }
    Ok([width, height])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_side_is_from_1_to_65535() {
        assert_eq!(parse_size("1280x800").unwrap(), [1280, 800]);
        assert_eq!(parse_size("1X65535").unwrap(), [1, 65_535]);
        for text in ["", "800", "0x1", "1x65536", "-1x1", "1.5x2", "1x2x3", "4294967297x1"] {
            assert!(parse_size(text).is_err(), "{text}");
        }
    }

    #[test]
    fn the_whole_has_at_most_2_to_the_29_pixels() {
        assert_eq!(parse_size("32768x16384").unwrap(), [32_768, 16_384]);
        for text in ["32768x16385", "65535x65535"] {
            assert!(parse_size(text).unwrap_err().to_string().contains("536870912"), "{text}");
        }
    }
}
