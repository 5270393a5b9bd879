//! Tags that hold a length, such as `height`, `width` and `diameter_crown`.

use std::ops::RangeInclusive;

use crate::formats::crs::height::FOOT_M;

const INCH_M: f64 = 0.0254;
/// From a millimetre to about twice the tallest building.
const PLAUSIBLE_M: RangeInclusive<f64> = 1e-3..=2e3;

/// A length in any usual unit, or the largest of a list (`3;5`) or range (`10-12 m`).
///
/// Zero, negative and absurd lengths are `None`, like text that is no length.
pub(crate) fn length_m(value: &str) -> Option<f64> {
    let items = value.split(';').map(str::trim).filter(|item| !item.is_empty());
    let lengths_m: Option<Vec<f64>> = items.map(top_of_range_m).collect();
    lengths_m?.into_iter().reduce(f64::max).filter(|length_m| PLAUSIBLE_M.contains(length_m))
}

fn top_of_range_m(text: &str) -> Option<f64> {
    let Some((low, high)) = text.split_once(['-', '–']) else { return single_m(text) };
    match (split_number(low)?, split_number(high)?) {
        // The unit of `30-40 ft` is that of both ends.
        ((low, ""), (high, unit)) => Some(low.max(high) * unit_m(unit)?),
        // Builders write 7'-4".
        ((feet, "'"), (inches, "\"")) => Some(feet * FOOT_M + inches * INCH_M),
        _ => Some(single_m(low)?.max(single_m(high)?)),
    }
}

fn single_m(text: &str) -> Option<f64> {
    let (number, rest) = split_number(text)?;
    let (unit, inches) = rest.split_at(rest.find(char::is_numeric).unwrap_or(rest.len()));
    let unit_length_m = unit_m(unit)?;
    if inches.is_empty() {
        return Some(number * unit_length_m);
    }
    let (inches, unit) = split_number(inches)?;
    let is_imperial = unit_length_m == FOOT_M && (unit.is_empty() || unit_m(unit)? == INCH_M);
    is_imperial.then_some(number * FOOT_M + inches * INCH_M)
}

/// The number that `text` starts with, and what follows it.
fn split_number(text: &str) -> Option<(f64, &str)> {
    let text = text.trim().trim_start_matches(['+', '~']).trim_start();
    let end = text.find(|c: char| !matches!(c, '0'..='9' | '.' | ',')).unwrap_or(text.len());
    let (digits, rest) = (&text[..end], text[end..].trim_start());
    // A comma is a decimal mark, except in the manner of `1,776 ft`.
    let has_thousands = digits.split_once(',').is_some_and(|(_, tail)| tail.len() == 3)
        && unit_m(rest) == Some(FOOT_M);
    Some((digits.replace(',', if has_thousands { "" } else { "." }).parse().ok()?, rest))
}

fn unit_m(unit: &str) -> Option<f64> {
    Some(match unit.trim().trim_end_matches('.').to_lowercase().as_str() {
        "" | "m" | "м" | "meter" | "meters" | "metre" | "metres" => 1.0,
        "mm" => 1e-3,
        "cm" => 1e-2,
        "km" => 1e3,
        "'" | "′" | "’" | "ft" | "foot" | "feet" => FOOT_M,
        "\"" | "″" | "”" | "''" | "in" | "inch" | "inches" => INCH_M,
        "yd" => 3.0 * FOOT_M,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_read_in_every_usual_form() {
        let cases = [
            ("12", 12.0),
            ("12 m", 12.0),
            ("12m", 12.0),
            (" 12M ", 12.0),
            ("~12.5 metres", 12.5),
            ("89,10", 89.1),
            ("250 cm", 2.5),
            ("40 ft", 12.192),
            ("574'", 174.9552),
            ("1,776 ft", 541.3248),
            ("7'4\"", 2.2352),
            ("7'-4\"", 2.2352),
            ("7 ft 4 in", 2.2352),
            ("7′4″", 2.2352),
            ("3;5 m", 5.0),
            ("30-40 ft", 12.192),
            ("10m-12m", 12.0),
        ];
        for (value, expected_m) in cases {
            assert!((length_m(value).expect(value) - expected_m).abs() < 1e-9, "{value}");
        }
    }

    #[test]
    fn what_cannot_be_a_length_is_none() {
        let junk = [
            "", ";", "0", "-3", "−3", "NaN", "inf", "5e+70", "1e-2", "99999", "tall", "3 4", "2 fl",
        ];
        for value in junk {
            assert_eq!(length_m(value), None, "{value}");
        }
    }
}
