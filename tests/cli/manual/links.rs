//! Links, anchors, pictures and quoted code.

use std::fs;
use std::path::{Path, PathBuf};

use super::pages::{Page, ROOT, files};

/// As GitHub makes it from a heading.
fn anchor(heading: &str) -> String {
    let is_kept = |letter: char| letter.is_alphanumeric() || " -_".contains(letter);
    heading.to_lowercase().replace(|letter| !is_kept(letter), "").replace(' ', "-")
}

/// The file that a link leads to, or why it leads nowhere.
fn follow(page: &Page, link: &str) -> Result<PathBuf, &'static str> {
    let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
    let path = if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
    let path = path.canonicalize().map_err(|_| "no such file")?;
    if wanted.is_empty() || Page::read(&path).headings.iter().any(|it| anchor(it) == wanted) {
        Ok(path)
    } else {
        Err("no such heading")
    }
}

fn is_linked(path: &Path, from: &[Page]) -> bool {
    let target = Ok(path.canonicalize().unwrap());
    from.iter().any(|page| page.links.iter().any(|link| follow(page, link) == target))
}

fn readme() -> Page {
    Page::read(&Path::new(ROOT).join("README.md"))
}

#[test]
fn a_link_to_a_missing_file_or_heading_is_found_out() {
    assert!(follow(&readme(), "docs/options.md#roadslod").is_ok());
    assert_eq!(follow(&readme(), "docs/option.md"), Err("no such file"));
    assert_eq!(follow(&readme(), "docs/options.md#roads-lod"), Err("no such heading"));
}

#[test]
fn every_link_within_the_checkout_leads_somewhere() {
    let mut broken = Vec::new();
    for page in Page::all() {
        for link in page.links.iter().filter(|link| !link.contains("://")) {
            broken.extend(
                follow(&page, link).err().map(|it| format!("{}: {link}: {it}", page.name())),
            );
        }
    }
    assert!(broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn the_readme_lists_every_page() {
    let readme = [readme()];
    for path in files("docs", "md") {
        assert!(is_linked(&path, &readme), "{}", path.display());
    }
}

#[test]
fn every_picture_is_shown_and_can_be_drawn_by_the_script() {
    let (pages, root) = (Page::all(), Path::new(ROOT));
    let script = fs::read_to_string(root.join("tools/pictures.sh")).unwrap();
    let links: Vec<_> = pages.iter().flat_map(|page| &page.links).collect();
    for link in links.iter().filter(|link| link.ends_with(".png")) {
        assert!(link.trim_start_matches("docs/").starts_with("images/"), "{link}");
    }
    for path in files("docs/images", "png") {
        let name = path.file_stem().unwrap().display();
        assert!(
            links.iter().any(|link| link.ends_with(&format!("/{name}.png"))),
            "{name} is unused"
        );
        let has_scene = root.join(format!("scenes/{name}.toml")).exists();
        assert!(has_scene || script.contains(&format!(" {name})")), "nothing draws {name}");
    }
}

#[test]
fn the_library_page_quotes_the_example_that_is_tested() {
    let page = Page::read(&Path::new(ROOT).join("docs/library.md"));
    for (language, source) in [("rust", "examples/focus.rs"), ("glsl", "examples/focus.frag")] {
        let source = fs::read_to_string(Path::new(ROOT).join(source)).unwrap();
        let blocks: Vec<_> = page.code.iter().filter(|it| it.0 == language).collect();
        assert!(!blocks.is_empty() && blocks.iter().all(|it| source.contains(&it.1)), "{language}");
    }
}
