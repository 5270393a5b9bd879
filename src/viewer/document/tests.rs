use super::*;
use crate::scene::Kind;
use crate::viewer::sheet::{SCENARIO, STYLE};

const TEXT: &str = "# Mine.\ndata = ['a.osm']\n\n[camera]\npitch = 10 # Low.\nfov = 30\n";

fn open(text: &str) -> (tempfile::TempDir, Document) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    std::fs::write(&path, text).unwrap();
    let document = Document::new(Scene::load(path).unwrap()).unwrap();
    (folder, document)
}

fn saved_text(document: &mut Document) -> String {
    document.save().unwrap();
    assert!(!document.has_unsaved_work());
    std::fs::read_to_string(&document.path).unwrap()
}

#[test]
fn saving_changes_only_what_was_changed_and_names_files_from_the_scenes_folder() {
    let (folder, mut document) = open(TEXT);
    assert_eq!(saved_text(&mut document), TEXT);
    let style = folder.path().join("red.toml");
    std::fs::write(&style, "default = { width = '2px', color = '#f00' }").unwrap();
    document.set("camera.pitch", &json!(45.5)).unwrap();
    document.set(STYLE, &json!(style)).unwrap();
    assert!(document.has_unsaved_work());
    assert_eq!(
        saved_text(&mut document),
        TEXT.replace("10", "45.5") + "\n[roads]\nstyle = \"red.toml\"\n"
    );
}

#[test]
#[cfg(unix)]
fn a_link_is_saved_by_its_own_name() {
    let (folder, mut document) = open(TEXT);
    let [blob, link] = ["blob", "N52E013.hgt"].map(|name| folder.path().join(name));
    std::fs::write(&blob, "").unwrap();
    std::os::unix::fs::symlink(blob, &link).unwrap();
    document.set("data", &json!([link])).unwrap();
    assert!(saved_text(&mut document).contains(r#"data = ["N52E013.hgt"]"#));
}

#[test]
fn every_option_that_can_be_changed_is_read_back_as_it_was_saved() {
    let (_folder, mut document) = open(TEXT);
    for option in Scene::declarations() {
        let value = match (option.kind, option.range) {
            (Kind::Flag, _) => json!(option.default != json!(true)),
            (Kind::Integer | Kind::Number, Some([least, most]))
                if !option.key.starts_with("roads.lod") =>
            {
                json!(if option.kind == Kind::Integer { most } else { least.midpoint(most) })
            }
            (Kind::Choice, _) if !option.is_list && !option.key.ends_with("variant") => {
                json!(option.choices[0].name)
            }
            (Kind::LonLat, _) => json!([1.25, -2.5]),
            _ => continue,
        };
        document.set(option.key, &value).unwrap();
    }
    document.set(SCENARIO, &json!("map")).unwrap();
    document.set("saliency.near_m", &json!(1)).unwrap();
    let before = document.scene().values();
    document.save().unwrap();
    assert_eq!(Scene::load(&document.path).unwrap().values(), before);
}

#[test]
fn a_reload_keeps_the_users_changes_unless_the_file_changes_the_same_key() {
    let (_folder, mut document) = open(TEXT);
    document.set("camera.pitch", &json!(45)).unwrap();
    document.set("camera.fov", &json!(50)).unwrap();
    std::fs::write(&document.path, "[camera").unwrap();
    assert!(document.reload().unwrap_err().to_string().contains("mine.toml:1:"));
    assert!(document.save().is_err());
    std::fs::write(&document.path, TEXT.replace("10", "20").replace("# Mine.", "haze = 0.5"))
        .unwrap();
    document.reload().unwrap();
    let values =
        ["camera.pitch", "camera.fov", "haze"].map(|key| document.scene().get(key).unwrap());
    assert_eq!(values, [json!(20.0), json!(50.0), json!(0.5)]);
}

#[test]
fn keyframes_are_added_at_the_end_and_can_be_flown_before_they_are_saved() {
    let (_folder, mut document) = open(TEXT);
    for (pitch, time_s) in [(20, 0.0), (40, 3.0)] {
        document.set("camera.pitch", &json!(pitch)).unwrap();
        let added = document.add_keyframe([json!([1, 2]), json!(500), json!(0), json!(pitch)]);
        assert_eq!(added.unwrap(), time_s);
    }
    document.go_to(1.5).unwrap();
    assert_eq!(document.still().unwrap().get("camera.pitch"), Some(json!(30.0)));
    assert!(saved_text(&mut document).starts_with(TEXT));
    assert_eq!(Scene::load(&document.path).unwrap().duration_s(), Some(3.0));
}

#[test]
fn an_edited_built_in_style_is_saved_beside_the_scene_and_a_users_own_in_place() {
    let (folder, mut document) = open(TEXT);
    for color in ["#123456", "#654321"] {
        let mut sheet = Sheet::open(STYLE, document.scene().road_style(false).origin()).unwrap();
        toml::set(sheet.text.as_table_mut(), "ground", color.into());
        document.apply(sheet).unwrap();
        assert_eq!(document.scene().road_style(false).ground.to_string(), color);
        assert!(saved_text(&mut document).contains("style = \"mine-style.toml\""));
        let style = std::fs::read_to_string(folder.path().join("mine-style.toml")).unwrap();
        assert!(style.starts_with("# A calm") && style.contains(color));
    }
}

#[test]
fn a_new_scene_never_replaces_a_file() {
    let (folder, _) = open(TEXT);
    let mut document = Document::new(Scene::from_inputs(&["generated:5"]).unwrap()).unwrap();
    document.path = folder.path().join("mine.toml");
    assert!(document.save().unwrap_err().to_string().contains("choose another name"));
    document.path = free_name(&document.path);
    assert_eq!(saved_text(&mut document), "format = 1\ndata = [\"generated:5\"]\n");
    assert!(document.path.ends_with("mine-2.toml"));
}

const SCENARIO_TEXT: &str = "[[default]]\nstyle = 'flat'\nrange = [0, 0.5]\n\n\
                             [[default]]\nstyle = 'sketch'\nrange = [0.4, 1]\n";

/// With one value of the scenario's first table changed in the panel.
fn edited(key: &str, value: toml_edit::Value) -> (tempfile::TempDir, Document, PathBuf) {
    let (folder, mut document) = open(TEXT);
    let path = folder.path().join("scenario.toml");
    std::fs::write(&path, SCENARIO_TEXT).unwrap();
    document.set(SCENARIO, &json!(path)).unwrap();
    document.set("saliency.distance", &json!(1)).unwrap();
    let origin = document.scene().abstraction.scenario.origin().unwrap();
    let mut sheet = Sheet::open(SCENARIO, origin).unwrap();
    sheet.text["default"][0][key] = toml_edit::value(value);
    let _ = document.apply(sheet);
    (folder, document, path)
}

#[test]
fn a_wrong_sheet_never_replaces_its_file() {
    let (_folder, mut document, path) = edited("style", "flatt".into());
    assert!(document.save().unwrap_err().to_string().contains("as edited in the panel:2"));
    assert_eq!(std::fs::read_to_string(path).unwrap(), SCENARIO_TEXT);
}

#[test]
fn edits_of_a_sheet_in_the_panel_and_in_its_file_are_both_kept() {
    let (_folder, mut document, path) = edited("style", "abstract".into());
    assert!(document.settings_files().contains(&path));
    let theirs = format!("# Mine.\n{}", SCENARIO_TEXT.replace("sketch", "blueprint"));
    std::fs::write(&path, &theirs).unwrap();
    document.reload().unwrap();
    let scene = document.scene();
    let styles = scene.abstraction.scenario.get().unwrap().styled(scene);
    assert_eq!(styles.map(|it| it.0).collect::<Vec<_>>(), ["abstract", "blueprint"]);
    document.save().unwrap();
    assert_eq!(std::fs::read_to_string(path).unwrap(), theirs.replace("'flat'", "\"abstract\""));
}

#[test]
fn what_was_taken_off_the_path_stays_off_it_through_saving_and_reloading() {
    let (_folder, mut document) = open(&format!("{TEXT}[[keyframes]]\ntime = 0\nhaze = 0.25\n"));
    let haze = |document: &Document| document.still().unwrap().get("haze").unwrap();
    document.set("haze", &json!(0.5)).unwrap();
    document.save().unwrap();
    document.reload().unwrap();
    assert_eq!((haze(&document), document.held().len()), (json!(0.5), 1));
    document.go_to(0.0).unwrap();
    assert_eq!(haze(&document), json!(0.25));
}
