use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::json;

use super::*;
use crate::error::Result;
use crate::scene::{BuildingStyle, Palette};

fn load(text: &str) -> Result<Scene> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("own.toml"), text).unwrap();
    std::fs::write(folder.path().join("scene.toml"), "abstraction.scenario = 'own.toml'").unwrap();
    Scene::load(folder.path().join("scene.toml"))
}

fn values(scene: &Scene, feature: FeatureType, interest: f64) -> Vec<f64> {
    let values = scene.abstraction.scenario.get().unwrap().blend_values(feature, interest);
    values.map(|(_, value)| (value * 1e5).round() / 1e5).collect()
}

fn pair(low: &str, high: &str) -> String {
    format!("default = [{{ style = 'flat', {low} }}, {{ style = 'sketch', {high} }}]")
}

#[test]
fn fades_are_linear_smooth_or_hard_and_are_normalised() {
    let fading = |blend| {
        let low = format!("range = [0, 0.6], fade_out = 0.4, blend = '{blend}'");
        load(&pair(&low, &format!("range = [0.2, 1], fade_in = 0.4, blend = '{blend}'"))).unwrap()
    };
    let water = FeatureType::Water;
    assert_eq!(values(&fading("linear"), water, 0.3), [0.75, 0.25]);
    assert_eq!(values(&fading("smooth"), water, 0.3), [0.84375, 0.15625]);
    assert_eq!(values(&fading("smooth"), water, 1.0), [0.0, 1.0]);
    let hard = load(&pair("range = [0, 0.3], blend = 'hard'", "range = [0.3, 1]")).unwrap();
    assert_eq!([0.2999, 0.3].map(|it| values(&hard, water, it)), [[1.0, 0.0], [0.0, 1.0]]);
    let both = load(&pair("range = [0, 1]", "fade_in = 1, blend = 'linear'")).unwrap();
    assert_eq!(values(&both, water, 0.25), [0.8, 0.2]);
}

#[test]
fn a_subtype_takes_its_own_tables_or_its_types_or_the_default() {
    let text = "default = { style = 'flat' }\ntree = { style = 'sketch' }\nconiferous = { style = 'none' }";
    let scene = load(text).unwrap();
    let scenario = scene.abstraction.scenario.get().unwrap();
    let style = |feature| Some(&*scenario.styles[scenario.configurations(feature)[0].style?].0);
    use FeatureType::*;
    assert_eq!([Bridge, Deciduous, Coniferous].map(style), [Some("flat"), Some("sketch"), None]);
}

#[test]
fn a_style_goes_over_the_scene_and_the_scenarios_metrics_under_it() {
    let text = "saliency = { distance = 1, far_m = 900 }\ndefault.style = 'night'\n\
                styles.night.buildings.style = 'blueprint'";
    let mut scene = load(text).unwrap();
    for (key, value) in
        [("buildings.style", "flat"), ("buildings.palette", "ink"), ("saliency.far_m", "50")]
    {
        scene.set(key, value).unwrap();
    }
    let scenario = scene.abstraction.scenario.get().unwrap();
    let styled = scenario.styled(&scene).next().unwrap().1.buildings;
    assert_eq!((styled.style, styled.palette), (BuildingStyle::Blueprint, Some(Palette::Ink)));
    let saliency = scenario.completed(&scene).saliency;
    assert_eq!((saliency.distance, saliency.far_m), (Some(1.0), Some(50.0)));
    assert!(scene.files().iter().any(|path| path.ends_with("own.toml")));
}

#[test]
fn a_styles_name_matches_whether_its_accents_are_composed_or_not() {
    for [declared, used] in [["yö", "yo\u{308}"], ["yo\u{308}", "yö"]] {
        let scene = load(&format!("styles.'{declared}'.haze = 0\ndefault.style = '{used}'"));
        assert_eq!(scene.unwrap().abstraction.scenario.get().unwrap().styles[0].0, "yö");
    }
}

#[test]
fn every_built_in_scenario_loads() {
    for name in ["none", "distance", "angle", "region", "route", "map", "blueprint"] {
        let mut scene = Scene::default();
        scene.set("abstraction.scenario", name).unwrap();
        assert_eq!(scene.get("abstraction.scenario"), Some(json!(name)));
    }
}

#[test]
fn a_mistake_is_named_by_line_and_cause() {
    let tables =
        |kind: &str, rest: &str| format!("[[default]]\nstyle = 'flat'\n[[{kind}]]\n{rest}");
    let second = "style = 'flat'\nrange = [0, 0.4]\nfade_out = 0.1\n[[water]]\nstyle = 'flat'";
    for (text, line, cause) in [
        (tables("water", &format!("{second}\nrange = [0.5, 1]")), 7, "gap from 0.4 to 0.5"),
        (tables("water", &format!("{second}\nrange = [0.4, 1]\nfade_in = 0.1")), 7, "gap at 0.4"),
        (tables("water", "style = 'flat'\nrange = [0, 0.9]"), 3, "gap from 0.9 to 1"),
        (tables("water", "style = 'flat'\nrange = [0.6, 0.2]"), 5, "must rise"),
        (tables("water", "style = 'flat'\nrange = [0, 2]"), 5, "from 0 to 1"),
        (tables("water", "style = 'flat'\nfade_in = 0.7\nfade_out = 0.7"), 3, "fades are longer"),
        (tables("water", "style = 'flat'\nfade_in = 0.1\nblend = 'hard'"), 6, "hard blend"),
        (tables("water", "style = 'flat'\ninterpolation = 'object'"), 5, "cannot be interpolated"),
        (tables("tree", "style = 'flat'\ndetail = 'blocks'"), 5, "no level of detail `blocks`"),
        (tables("water", "style = 'textrued'"), 4, "did you mean `textured`"),
        (tables("water", "fadein = 0.1"), 4, "did you mean `fade_in`"),
        (tables("water", "range = [0, 1]"), 3, "needs a `style`"),
        (tables("buildings", "style = 'flat'"), 3, "did you mean `building`"),
        (tables("terrain", "style = 'none'"), 3, "cannot have the style `none`"),
        ("[styles.a]\nabstraction.scenario = 'own.toml'".into(), 2, "set it in the scene"),
        ("[styles.'../a']".into(), 1, "only letters"),
        ("[[water]]\nstyle = 'flat'".into(), 1, "add a [[default]]"),
        (tables("building.landmark", "style = 'flat'"), 3, "write [[landmark]], not [[building."),
        ("\nlandmarks.range = [0.5, 0.3]".into(), 2, "the lesser comes first, as in [0.3, 0.5]"),
        ("format = 2".into(), 1, "newer Veduta"),
    ] {
        let error = load(&text).unwrap_err().to_string();
        assert!(error.contains(&format!("own.toml:{line}:")) && error.contains(cause), "{error}");
    }
}

#[test]
fn a_mistake_in_the_metrics_is_named_by_line_unless_the_scene_mends_it() {
    for (metrics, line, cause, key) in [
        ("distance = 1\nnear_m = 900\nfar_m = 50", 5, "they are 50 and 900", "saliency.near_m"),
        ("distance = 0", 2, "no metric has a weight", "saliency.angle"),
    ] {
        let mut scene = load(&format!("default.style = 'flat'\n[saliency]\n{metrics}")).unwrap();
        let error = scene.check().unwrap_err().to_string();
        assert!(error.contains(&format!("own.toml:{line}:")) && error.contains(cause), "{error}");
        scene.set(key, "1").unwrap();
        scene.check().unwrap();
    }
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(7), ..Config::default() })]

    #[test]
    fn blend_values_sum_to_1_unless_a_gap_is_reported(
        tables in prop::collection::vec((-6..16_i32, 2..20_i32, 0..3_i32, 0..3_i32, any::<bool>()), 1..6),
    ) {
        let tables = tables.iter().map(|&(start, length, fade_in, fade_out, is_linear)| {
            let [low, high] = [start.max(0), (start.max(0) + length).min(16)];
            let low = low.min(high - 1);
            let [fade_in, fade_out] = [fade_in, fade_out].map(|it| f64::from(it * (high - low)) / 64.0);
            (f64::from(low) / 16.0, f64::from(high) / 16.0, fade_in, fade_out, is_linear)
        });
        let tables: Vec<_> = tables.collect();
        let text = tables.iter().map(|(low, high, fade_in, fade_out, is_linear)| {
            let blend = if *is_linear { "linear" } else { "smooth" };
            format!("[[default]]\nstyle = 'flat'\nrange = [{low}, {high}]\nfade_in = {fade_in}\n\
                     fade_out = {fade_out}\nblend = '{blend}'\n")
        });
        let interests = || (0..=128).map(|step| f64::from(step) / 128.0);
        let is_covered = |at: f64| tables.iter().any(|&(low, high, fade_in, fade_out, _)| {
            (low < at || (low == at && fade_in == 0.0)) && (at < high || (high == 1.0 && fade_out == 0.0))
        });
        match load(&text.collect::<String>()) {
            Ok(scene) => for interest in interests() {
                let values = values(&scene, FeatureType::Building, interest);
                prop_assert!(values.iter().all(|&it| it >= 0.0), "{values:?}");
                prop_assert!((values.iter().sum::<f64>() - 1.0).abs() < 1e-4, "{values:?}");
            },
            Err(error) => prop_assert!(error.to_string().contains("gap") && !interests().all(is_covered)),
        }
    }
}
