//! Style files, as users write them. Nothing here depends on the values of the built-in styles.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use image::{ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};

use super::{Cap, ClassStyle, Length, RoadStyle, Stop};
use crate::error::{ErrorKind, Result};
use crate::road_class::RoadClass;
use crate::scene::option::OptionValue;
use crate::scene::{Color, Scene};

const RED: Color = Color::rgb(0xff0000);

fn load_in(folder: &Path, text: &str) -> Result<RoadStyle> {
    let path = folder.join("style.toml");
    fs::write(&path, text).unwrap();
    let mut scene = Scene::default();
    scene.set("roads.style", path.to_str().unwrap())?;
    Ok(scene.roads.style)
}

fn load(text: &str) -> Result<RoadStyle> {
    load_in(tempfile::tempdir().unwrap().path(), text)
}

fn rail(text: &str) -> ClassStyle {
    load(text).unwrap().classes[RoadClass::Rail as usize].clone()
}

fn length(metres: f32, pixels: f32) -> Length {
    Length { metres, pixels }
}

#[test]
fn every_built_in_style_loads() {
    for choice in RoadStyle::choices() {
        let mut scene = Scene::default();
        scene.set("roads.style", choice.name).unwrap();
        assert_eq!(scene.roads.style.name(), choice.name);
        assert_eq!(scene.files().len(), 0);
    }
}

#[test]
fn the_example_in_the_manual_loads() {
    let manual = include_str!("../../../docs/styles.md");
    let example = manual.split("```").nth(1).unwrap().strip_prefix("toml").unwrap();
    assert_eq!(load(example).unwrap().classes[RoadClass::Primary as usize].stops.len(), 2);
}

#[test]
fn top_level_keys_have_defaults_and_the_sky_follows_the_ground() {
    let settings = |text| {
        let style = load(text).unwrap();
        (style.ground, style.sky, style.merge_borders, style.tunnel_opacity, style.cap)
    };
    let paper = Color::rgb(0xf3efe6);
    assert_eq!(settings("path.width = 0"), (paper, paper, true, 0.45, Cap::Round));
    assert_eq!(settings("ground = '#f00'"), (RED, RED, true, 0.45, Cap::Round));
    let text = "sky = '#f00'\nmerge_borders = false\ntunnel_opacity = 1\ncap = 'butt'";
    assert_eq!(settings(text), (paper, RED, false, 1.0, Cap::Butt));
}

#[test]
fn unnamed_classes_use_the_default_or_are_hidden_but_routes_do_neither() {
    let named = "[primary]\nwidth = '9m'\ncolor = '#f00'\n";
    let default = "[[default]]\nwidth = '2m'\ncolor = '#fff'\nborder = 0.5";
    for (text, others_m) in [(named.to_owned(), 0.0), (format!("{named}{default}"), 2.0)] {
        let style = load(&text).unwrap();
        let widths_m = style.classes.each_ref().map(|class| class.stops[0].width.metres);
        assert_eq!(
            widths_m,
            RoadClass::ALL.map(|c| if c.name() == "primary" { 9.0 } else { others_m })
        );
        assert_eq!(style.classes[RoadClass::Primary as usize].stops[0].border, 0.0);
        assert_eq!(style.route.stops[0].width, length(0.0, 7.0));
    }
    assert_eq!(load("route = {width='1m', color='#f00'}").unwrap().route.stops[0].color, RED);
}

#[test]
fn stops_inherit_in_order_of_lod_and_not_of_writing() {
    let class = rail(
        "[[rail]]\nlod = 1\nopacity = 0.5\ndash = []
         [[rail]]\nwidth = '3m'\ncolor = '#f00'\ndash = ['6px', '2px']\nwobble = '1.5px'
         border = 0.25\nborder_color = '#123'\ngap_color = '#fff'\ntexture_strength = 0.75
         [[rail]]\nlod = 0.5\nwidth = '1px'",
    );
    let first = Stop {
        lod: 0.0,
        width: length(3.0, 0.0),
        color: RED,
        border: 0.25,
        border_color: Color::rgb(0x112233),
        opacity: 1.0,
        dash_share: 0.75,
        gap_color: Color::rgb(0xffffff),
        texture_strength: 0.75,
        wobble_px: 1.5,
    };
    let second = Stop { lod: 0.5, width: length(0.0, 1.0), ..first };
    assert_eq!(
        class.stops,
        [first, second, Stop { lod: 1.0, opacity: 0.5, dash_share: 1.0, ..second }]
    );
    assert_eq!(class.period, length(0.0, 8.0));
}

#[test]
fn a_road_that_grows_from_nothing_has_its_colour_from_the_start() {
    assert_eq!(rail("rail = [{width=0}, {lod=1, width='1m', color='#f00'}]").stops[0].color, RED);
}

#[test]
fn lengths_are_metres_pixels_or_their_sum() {
    for (text, expected) in [
        ("'12m'", length(12.0, 0.0)),
        ("' 4 px '", length(0.0, 4.0)),
        ("'9m + 1.5px'", length(9.0, 1.5)),
        ("'1000px+10000m'", length(10_000.0, 1_000.0)),
        ("0", Length::ZERO),
        ("'0'", Length::ZERO),
    ] {
        assert_eq!(
            rail(&format!("rail = {{color='#fff', width={text}}}")).stops[0].width,
            expected
        );
    }
}

#[test]
fn the_period_comes_from_the_dash_and_is_zero_when_nothing_repeats() {
    let period = |keys: &str| rail(&format!("rail = {{width=0, {keys}}}")).period;
    assert_eq!(period("texture='ties', dash=['1m', '2m']"), length(3.0, 0.0));
    assert_eq!(period("texture='ties', period='8px'"), length(0.0, 8.0));
    assert!(period("period='0.9m', dash=['0.3m', '0.6m']").is_close_to(length(0.9, 0.0)));
    assert_eq!(period("period='8m'"), Length::ZERO);
}

#[test]
fn a_wrong_style_fails_with_its_line_and_the_cause() {
    let too_many: String = (1..=16).map(|n| format!("[[rail]]\nlod = 0.{n:02}\n")).collect();
    // Each follows two lines that start a hidden class.
    for (text, line, cause) in [
        ("colour = '#fff'", 3, "rail: unknown key `colour`; did you mean `color`?"),
        ("[[primery]]", 3, "did you mean `primary`?"),
        ("[path]\ncolor = '#fff'", 3, "needs a `width`"),
        ("[[rail]]\nlod = 1\nwidth = '1m'", 3, "needs a `color`"),
        ("[[rail]]\nlod = 0", 3, "at line 1 both have lod = 0"),
        (&too_many, 33, "1 to 16 stops, not 17"),
        ("lod = 2", 3, "lod: expected a number from 0 to 1"),
        ("opacity = nan", 3, "found NaN"),
        ("[path]\nwidth = 12", 4, r#"write "12m" or "12px""#),
        ("[path]\nwidth = '12'", 4, "needs a unit"),
        ("[path]\nwidth = '-1m'", 4, "0 or more"),
        ("[path]\nwidth = 'nanm'", 4, "0 or more"),
        ("[path]\nwidth = '1001px'", 4, "at most"),
        ("[path]\nwidth = '2mm'", 4, "a length such as"),
        ("[path]\nwidth = '1,5m'", 4, "a length such as"),
        ("wobble = '1m'", 3, "at most 16px"),
        ("wobble = '17px'", 3, "at most 16px"),
        ("dash = ['1m', '1px']", 3, "both in px"),
        ("dash = [0, 0]", 3, "not both 0"),
        ("dash = ['1m']", 3, "[drawn, gap]"),
        ("period = 0", 3, "more than 0"),
        ("dash = ['1m', '1m']\n[[rail]]\nlod = 1\ndash = ['1m', '2m']", 6, "share one period"),
        ("texture = 'ties'\n[[rail]]\nlod = 1\ntexture = 'dots'", 6, "share one texture"),
        ("texture = 'ties'", 3, "period = "),
        ("texture = 'center-line'", 3, "did you mean `centre-line`?"),
        ("texture = 'absent.png'", 3, "absent.png: "),
        ("texture = 'style.toml'", 3, "a PNG or a JPEG"),
    ] {
        let error = load(&format!("[[rail]]\nwidth = 0\n{text}")).unwrap_err();
        let message = error.to_string();
        assert!(message.contains(&format!("style.toml:{line}: ")), "{text}: {message}");
        assert!(message.contains(cause), "{text}: {message}");
        assert_eq!(error.kind(), ErrorKind::Failed);
    }
}

#[test]
fn an_empty_style_is_refused() {
    assert!(load("\n").unwrap_err().to_string().contains("style.toml: this style is empty"));
}

#[test]
fn images_are_told_by_content_limited_in_size_and_loaded_once() {
    let folder = tempfile::tempdir().unwrap();
    let at = |name: &str| folder.path().join(name);
    let style = |name: &str| {
        let class = format!("{{width=0, period='1m', texture='{name}'}}");
        load_in(folder.path(), &format!("route = {class}\ndefault = {class}"))
    };
    let png = RgbaImage::from_fn(3, 2, |x, y| Rgba([x as u8, y as u8, 200, 100]));
    png.save_with_format(at("a.JPG"), ImageFormat::Png).unwrap();
    RgbImage::from_pixel(8, 8, Rgb([128; 3])).save(at("grey.jpeg")).unwrap();
    RgbaImage::new(2049, 1).save(at("wide.png")).unwrap();
    fs::write(at("cut.png"), &fs::read(at("a.JPG")).unwrap()[..50]).unwrap();

    let loaded = style(r".\a.JPG").unwrap();
    let texture = loaded.route.texture.as_ref().unwrap();
    assert_eq!(texture.image, png);
    assert!(Arc::ptr_eq(texture, loaded.classes[0].texture.as_ref().unwrap()));
    let grey = style("grey.jpeg").unwrap().route.texture.clone().unwrap();
    assert_eq!(grey.image[(4, 4)], Rgba([128, 128, 128, 255]));
    assert!(style("wide.png").unwrap_err().to_string().contains("at most 2048 pixels"));
    assert!(style("cut.png").unwrap_err().to_string().contains("cut.png: "));
}

fn pattern(name: &str) -> RgbaImage {
    let text = format!("ground = '#f00'\nrail = {{width=0, period='1m', texture='{name}'}}");
    rail(&text).texture.unwrap().image.clone()
}

#[test]
fn patterns_cover_the_area_of_their_shapes() {
    let half_ellipse = std::f32::consts::PI * 0.15 * 0.6 / 2.0;
    let areas =
        [("ties", 0.25), ("centre-line", 0.5 / 16.0), ("chevrons", 0.1125), ("dots", half_ellipse)];
    for (name, area) in areas {
        let image = pattern(name);
        assert_eq!(image.dimensions(), (256, 32));
        let sum: f32 = image.pixels().map(|texel| f32::from(texel[3]) / 255.0).sum();
        assert!((sum / (256.0 * 32.0) - area).abs() < 1e-3, "{name}");
    }
    assert_eq!(pattern("centre-line")[(128, 0)], Rgba([255; 4]));
}

#[test]
fn pencil_is_grain_in_the_colour_of_the_ground_with_no_seam() {
    let image = pattern("pencil");
    assert!(image.pixels().all(|texel| texel.0[..3] == [255, 0, 0]));
    let step = |a, b| (0..32).map(|y| u32::from(image[(a, y)][3].abs_diff(image[(b, y)][3]))).sum();
    let mean_step: u32 = (0..255).map(|x| -> u32 { step(x, x + 1) }).sum::<u32>() / 255;
    assert!(step(255, 0) < mean_step);
}

#[test]
fn styles_are_equal_until_their_file_changes() {
    let folder = tempfile::tempdir().unwrap();
    let style = |text| load_in(folder.path(), text).unwrap();
    assert_eq!(style("cap = 'butt'"), style("cap = 'butt'"));
    assert_ne!(style("cap = 'butt'"), style("cap = 'square'"));
}
