//! Two techniques under a mask.

use super::*;

#[test]
fn a_depth_mask_shows_the_second_technique_beyond_its_depth() {
    let (view, world) = (View { is_perspective: true, ..VIEW }, street());
    let settings = [("occlusion.scope", "scene"), ("occlusion.fence.height_m", "50")];
    let [near, far] = ["overlay", "fence"].map(|it| look(&world, &view, it, &settings));
    // All of the occluder is nearer than this, and of the ground only what is south of y = -12.
    let depth_m = (view.distance_m() - 12.0 * 60_f64.to_radians().sin()).to_string();
    let combined = [
        settings[0],
        settings[1],
        ("occlusion.combine.with", "fence"),
        ("occlusion.combine.depth_m", &depth_m),
    ];
    look(&world, &view, "overlay", &combined).assert_each(0.0, |at| {
        let is_near = silhouette(&view, &occluder()).holds(at)?;
        (is_near || silhouette(&view, &occluder()).inset(at) < -4.0)
            .then(|| if is_near { near.at_px(at) } else { far.at_px(at) })
    });
}

#[test]
fn an_overdraw_mask_is_set_where_faces_pile_up_and_closing_fills_its_gaps() {
    // From above: a slab, and two over it that are 6 m apart.
    let slab = |x_m, base_m| Solid { base_m, ..cuboid(x_m, [-20.0, 20.0], base_m + 5.0) };
    let world =
        city(&[&slab([-70.0, 70.0], 0.0), &slab([-40.0, -3.0], 10.0), &slab([3.0, 40.0], 10.0)]);
    for (closing_px, gap_m) in [("0", 3.0), ("2", 3.0), ("3", 0.0)] {
        let settings = [
            ("show", "buildings"),
            ("occlusion.scope", "scene"),
            ("occlusion.combine.with", "overlay"),
            ("occlusion.combine.mask", "overdraw"),
            ("occlusion.combine.overdraw", "2"),
            ("occlusion.combine.closing_px", closing_px),
        ];
        look(&world, &PLAN, "none", &settings).assert_each(ONE_STEP, |at| {
            let off_m = PLAN.ground_m(at).abs();
            let opacity = if (gap_m..40.0).contains(&off_m.x) { 0.2 } else { 1.0 };
            Some(WHITE * opacity * f32::from(off_m.x < 70.0 && off_m.y < 20.0))
        });
    }
}
