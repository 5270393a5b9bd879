//! Chooses the one level of detail at which each member of a feature is drawn.

/// A level of detail in tenths.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Level(u8);

impl Level {
    const BLOCK: Self = Self(10);
    const ROOFED: Self = Self(20);

    /// Reads `2`, `2.2` or `LoD2`.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim().to_ascii_lowercase();
        let number: f64 = text.trim_start_matches("lod").trim().parse().ok()?;
        (0.0..5.0).contains(&number).then(|| Self((number * 10.0).round() as u8))
    }
}

/// The levels that were asked for: `2` means 2.0 to 2.9.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wish {
    lowest: Level,
    highest: Level,
}

impl Wish {
    pub fn parse(text: &str) -> Option<Self> {
        let lowest = Level::parse(text)?;
        Some(Self { lowest, highest: Level(lowest.0 + if text.contains('.') { 0 } else { 9 }) })
    }

    pub fn is_met_by(self, level: Level) -> bool {
        (self.lowest..=self.highest).contains(&level)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// The feature itself.
    Whole,
    /// A wing of a building or a section of a road.
    Part,
    /// A chimney or a window, which cannot stand for the feature.
    Fitting,
}

impl Role {
    /// Of an object of this type inside another. `None` for what cannot be seen from outside.
    pub fn of_child(kind: &str) -> Option<Self> {
        const UNSEEN: [&str; 6] =
            ["Room", "HollowSpace", "Storey", "BuildingUnit", "ClearanceSpace", "ClosureSurface"];
        const FITTINGS: [&str; 6] =
            ["Installation", "Window", "Door", "WindowSurface", "DoorSurface", "Marking"];
        let is_one_of = |kinds: &[&str]| kinds.iter().any(|end| kind.ends_with(end));
        let is_indoors = (kind.starts_with("Int") && kind.ends_with("Installation"))
            || (kind.ends_with("Furniture") && kind != "CityFurniture");
        match () {
            () if is_indoors || is_one_of(&UNSEEN) => None,
            () if is_one_of(&FITTINGS) => Some(Self::Fitting),
            () => Some(Self::Part),
        }
    }
}

/// An object in a feature, and its geometries.
pub(super) struct Member<G> {
    pub role: Role,
    pub geometries: Vec<(Level, G)>,
}

impl<G> Member<G> {
    /// The highest level that is not above the wish, or else the lowest.
    fn best(&self, wish: Option<Wish>) -> Option<Level> {
        let levels = || self.geometries.iter().map(|(level, _)| *level);
        let allowed = levels().filter(|level| wish.is_none_or(|wish| *level <= wish.highest));
        allowed.max().or_else(|| levels().min())
    }
}

/// Leaves each member the geometries to draw, and tells whether the wish was met.
///
/// Parts need not share a level. But a footprint or block on the whole is another picture of the
/// same thing as its finer parts, so only one of the two is kept.
pub(super) fn choose<G>(members: &mut [Member<G>], wish: Option<Wish>) -> bool {
    let best_of = |role: Role| {
        members.iter().filter(|it| it.role == role).filter_map(|it| it.best(wish)).max()
    };
    let (whole, parts) = (best_of(Role::Whole), best_of(Role::Part));
    let is_allowed = |level: Level| wish.is_none_or(|wish| level <= wish.highest);
    let (has_whole, has_parts) = match whole.zip(parts) {
        Some((whole, parts)) if whole < parts && whole < Level::ROOFED => {
            let parts_win = is_allowed(parts);
            (!parts_win, parts_win)
        }
        Some((whole, parts)) if parts < whole && !is_allowed(whole) => (false, true),
        Some((whole, parts)) => (true, parts >= whole.min(Level::BLOCK)),
        None => (true, true),
    };
    let body = whole.filter(|_| has_whole).max(parts.filter(|_| has_parts));
    for member in members {
        let chosen = member.best(wish).filter(|&level| match member.role {
            Role::Whole => has_whole,
            Role::Part => has_parts,
            Role::Fitting => {
                is_allowed(level) || body.is_none_or(|body| level.0 / 10 <= body.0 / 10)
            }
        });
        member.geometries.retain(|(level, _)| Some(*level) == chosen);
    }
    wish.zip(body).is_none_or(|(wish, level)| wish.is_met_by(level))
}
