//! Turns triangles to face outwards, and finds those that can be seen from behind.

use std::collections::HashMap;

use glam::DVec3;

use super::Welded;
use super::seams::Seams;

/// Volume over area to the power of 1.5, from which an open shell has an inside. A cube has 0.068.
const ROOMY: f64 = 0.02;

/// Of the shell that a triangle is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Build {
    /// If only by the ground.
    Closed,
    /// It has an inside, which shows through gaps.
    Hollow,
    Sheet,
}

pub(super) fn mend(welded: &mut Welded, seams: &mut Seams) -> Vec<Build> {
    let (shells, mut is_flipped) = shells(welded, seams);
    let mut shell_of = vec![0; welded.shards.len()];
    for (number, shell) in shells.iter().enumerate() {
        shell.iter().for_each(|&triangle| shell_of[triangle] = number);
    }
    // In a closed shell, as many sides run each way along every line.
    let mut is_open = vec![false; shells.len()];
    for seam in seams.all().filter(|seam| !welded.is_at_foot(&seam[0].ends)) {
        let mut balances = HashMap::<usize, i32>::new();
        for side in seam {
            let way = if side.is_forward == is_flipped[side.triangle] { -1 } else { 1 };
            *balances.entry(shell_of[side.triangle]).or_default() += way;
        }
        balances.into_iter().for_each(|(shell, balance)| is_open[shell] |= balance != 0);
    }

    let mut builds = vec![Build::Closed; welded.shards.len()];
    for (shell, is_open) in shells.iter().zip(is_open) {
        let points = || shell.iter().flat_map(|&at| welded.shards[at].points);
        // From a point on its floor, a missing floor takes nothing from the volume.
        let lowest_m = points().map(|point| point.z).fold(f64::MAX, f64::min);
        let apex = (points().sum::<DVec3>() / (3 * shell.len()) as f64).with_z(lowest_m);
        let (mut volume_m3, mut area_m2, mut as_given_m2) = (0.0, 0.0, 0.0);
        for &at in shell {
            let (shard, sign) = (&welded.shards[at], if is_flipped[at] { -1.0 } else { 1.0 });
            volume_m3 += sign * shard.area().dot(shard.points[0] - apex) / 3.0;
            area_m2 += shard.area_m2();
            as_given_m2 += sign * shard.area_m2();
        }
        let room = volume_m3.abs() / area_m2.powf(1.5);
        let build = match is_open {
            false if room > 1e-6 => Build::Closed,
            true if room > ROOMY => Build::Hollow,
            _ => Build::Sheet,
        };
        let is_inside_out = if build == Build::Sheet { as_given_m2 < 0.0 } else { volume_m3 < 0.0 };
        let has_floor = shell.iter().any(|&at| welded.is_at_foot(&welded.corners[at]));
        for &at in shell {
            is_flipped[at] ^= is_inside_out;
            let shows_back = welded.shards[at].is_double_sided && !has_floor;
            builds[at] = if build == Build::Closed && shows_back { Build::Hollow } else { build };
        }
    }
    for at in (0..is_flipped.len()).filter(|&at| is_flipped[at]) {
        welded.shards[at].flip();
        welded.corners[at].swap(1, 2);
    }
    seams.sides.iter_mut().for_each(|side| side.is_forward ^= is_flipped[side.triangle]);
    builds
}

/// The sets of triangles that hang together by their sides, and which to flip so that each set
/// agrees with its first. A wall between two parts does not keep their outsides apart.
fn shells(welded: &Welded, seams: &Seams) -> (Vec<Vec<usize>>, Vec<bool>) {
    let mut neighbours = vec![Vec::new(); welded.shards.len()];
    for seam in seams.all() {
        let outer = seam.iter().filter(|side| seam.len() == 2 || !welded.is_paired[side.triangle]);
        if let [a, b] = outer.collect::<Vec<_>>()[..] {
            neighbours[a.triangle].push((b.triangle, a.is_forward == b.is_forward));
            neighbours[b.triangle].push((a.triangle, a.is_forward == b.is_forward));
        }
    }
    let (mut shells, mut is_flipped) = (Vec::new(), vec![None; neighbours.len()]);
    for first in 0..neighbours.len() {
        if is_flipped[first].is_some() {
            continue;
        }
        is_flipped[first] = Some(false);
        let (mut shell, mut visited) = (vec![first], 0);
        while let Some(&at) = shell.get(visited) {
            visited += 1;
            for &(other, disagrees) in &neighbours[at] {
                if is_flipped[other].is_none() {
                    is_flipped[other] = is_flipped[at].map(|own| own != disagrees);
                    shell.push(other);
                }
            }
        }
        shells.push(shell);
    }
    (shells, is_flipped.into_iter().flatten().collect())
}
