//! Closes the tiny arcs and the slivers that events leave in a skeleton when they nearly coincide.

use super::skeleton::Skeleton;
use super::surface::sides;

/// Closing one spike can open another in the next face. This stops two from taking turns for ever.
const MAX_SWEEPS: usize = 8;

/// The skeleton without detail finer than `reach_m`. The plan's corners stay where they are.
pub(super) fn welded(skeleton: &Skeleton, reach_m: f64) -> Skeleton {
    let mut welded = skeleton.clone();
    for _ in 0..MAX_SWEEPS {
        close_short_arcs(&mut welded, reach_m);
        let mut has_changed = false;
        for face in 0..welded.faces.len() {
            for at in (2..welded.faces[face].len()).rev() {
                has_changed |= close_spike(&mut welded, face, at, reach_m).is_some();
            }
        }
        if !has_changed {
            break;
        }
    }
    welded
}

fn close_short_arcs(Skeleton { nodes, faces }: &mut Skeleton, reach_m: f64) {
    let mut leaders: Vec<u32> = (0..nodes.len() as u32).collect();
    let leader = |leaders: &[u32], mut node: u32| {
        while leaders[node as usize] != node {
            node = leaders[node as usize];
        }
        node
    };
    for arc in faces.iter().flat_map(|face| face.windows(2).skip(2)) {
        let [a, b] = [arc[0], arc[1]].map(|node| leader(&leaders, node));
        if nodes[a as usize].distance(nodes[b as usize]) < reach_m {
            leaders[a.max(b) as usize] = a.min(b);
        }
    }
    for face in faces {
        face.iter_mut().for_each(|node| *node = leader(&leaders, *node));
        face.dedup();
    }
}

/// Where a face runs out to a node and back along the same line, gives that stretch to the faces
/// on either hand. `None` if there is no spike at this place in the face.
fn close_spike(skeleton: &mut Skeleton, face: usize, at: usize, reach_m: f64) -> Option<()> {
    let Skeleton { nodes, faces } = skeleton;
    let ring = &faces[face];
    let (before, tip, after) = (*ring.get(at - 1)?, *ring.get(at)?, ring[(at + 1) % ring.len()]);
    if before == after {
        faces[face].drain(at - 1..=at);
        return Some(());
    }
    let [back, on] = [before, after].map(|node| nodes[node as usize] - nodes[tip as usize]);
    let (foot, long_arc) =
        if back.length() < on.length() { (before, (after, tip)) } else { (after, (tip, before)) };
    let is_thin = back.cross(on).length() < reach_m * back.length().max(on.length());
    let is_inner = foot as usize >= faces.len();
    (back.dot(on) > 0.0 && is_thin && is_inner).then_some(())?;
    let (neighbour, place) = faces.iter().enumerate().find_map(|(neighbour, ring)| {
        Some((neighbour, sides(ring).position(|arc| arc == long_arc)?))
    })?;
    (neighbour != face).then_some(())?;
    faces[face].remove(at);
    faces[neighbour].insert(place + 1, foot);
    Some(())
}
