//! The manual's Markdown files, taken apart.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Default)]
pub struct Page {
    pub path: PathBuf,
    /// The targets of links and pictures.
    pub links: Vec<String>,
    pub headings: Vec<String>,
    /// In order, each with its language; that of a span within a line is `inline`.
    pub code: Vec<(String, String)>,
}

/// The files of one of the checkout's folders that have this extension, by name.
pub fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let paths = fs::read_dir(Path::new(ROOT).join(folder)).unwrap().map(|it| it.unwrap().path());
    let mut paths: Vec<_> = paths.filter(|it| it.extension() == Some(extension.as_ref())).collect();
    paths.sort();
    paths
}

impl Page {
    pub fn all() -> Vec<Self> {
        let paths = [files("", "md"), files("docs", "md"), files("scenes/data", "md")].concat();
        paths.iter().map(|path| Self::read(path)).collect()
    }

    pub fn read(path: &Path) -> Self {
        let mut page = Self { path: path.into(), ..Self::default() };
        let (markdown, mut text) = (fs::read_to_string(path).unwrap(), String::new());
        let mut language = String::new();
        for event in Parser::new_ext(&markdown, Options::ENABLE_TABLES) {
            match event {
                Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                    page.links.push(dest_url.to_string());
                }
                Event::Start(Tag::Heading { .. }) => text.clear(),
                Event::Start(Tag::CodeBlock(kind)) => {
                    text.clear();
                    language = match kind {
                        CodeBlockKind::Fenced(name) => name.to_string(),
                        CodeBlockKind::Indented => String::new(),
                    };
                }
                Event::Text(part) => text += &part,
                Event::Code(span) => {
                    text += &span;
                    page.code.push(("inline".into(), span.to_string()));
                }
                Event::End(TagEnd::Heading(_)) => page.headings.push(text.clone()),
                Event::End(TagEnd::CodeBlock) => page.code.push((language.clone(), text.clone())),
                _ => {}
            }
        }
        page
    }

    /// Its path within the checkout.
    pub fn name(&self) -> String {
        self.path.strip_prefix(ROOT).unwrap().display().to_string()
    }
}
