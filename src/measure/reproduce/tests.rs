use std::collections::BTreeMap;

use serde_json::Value;

use super::claim::Verdict;
use super::findings::{Findings, number};
use super::paper::{At, Paper};
use super::plan::{Plan, Request};
use super::quantity::Figure;
use super::record::{DataUsed, Outcome};
use crate::error::Result;

const HEAD: &str = "title = 'T'\n[[experiment]]\nname = 'e'\ntitle = 'E'\n\
    axis = [{ name = 'variant', key = 'roads.variant', values = ['tuned'] }, \
            { name = 'n', key = 'haze', values = ['0', '1'] }, \
            { name = 'm', key = 'camera.fov', values = ['2', '3'] }]\n";

fn load(rest: &str) -> Result<Paper> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("own.toml");
    std::fs::write(&path, format!("{HEAD}{rest}")).unwrap();
    Paper::load(&path)
}

/// The claim's value, error and verdict, given the times of the four runs.
fn judge(claim: &str, times_ms: [(f64, f64); 4]) -> (Option<Figure>, Verdict) {
    let paper = load(&format!("claim = [{{ text = 'C', source = 'S', {claim} }}]")).unwrap();
    let experiment = &paper.experiments[0];
    let places = experiment.combinations(experiment.axes.iter().map(|axis| &axis.name));
    let run = |(at, (value, error)): (At, _)| Outcome {
        at,
        size: [1, 1],
        is_reduced: false,
        data: DataUsed::default(),
        unsupported: None,
        warnings: Vec::new(),
        figures: BTreeMap::from([("gpu_ms".into(), Figure { value, error })]),
        picture: None,
        saliency_picture: None,
        bench: Value::Null,
    };
    let runs: Vec<_> = places.into_iter().zip(times_ms).map(run).collect();
    let judged = experiment.claims[0].judge(&Findings::new(experiment, runs.iter().collect()));
    assert_eq!(judged.len(), 1);
    (judged[0].figure, judged[0].verdict)
}

const RATIO: &str = "where.quantity = 'gpu_ms', of.n = '1', over.n = '0'";

#[test]
fn a_claim_is_the_geometric_mean_of_its_ratios() {
    let times_ms = [(1.0, 0.0), (10.0, 0.0), (2.0, 0.0), (80.0, 0.0)];
    for (bounds, verdict) in [
        ("at_least = 4", Verdict::Holds),
        ("at_least = 4.01", Verdict::DoesNotHold),
        ("at_most = 4", Verdict::Holds),
        ("at_least = 1, at_most = 3.9", Verdict::DoesNotHold),
    ] {
        let (figure, found) = judge(&format!("{RATIO}, {bounds}"), times_ms);
        assert!((figure.unwrap().value - 4.0).abs() < 1e-9);
        assert_eq!(found, verdict, "{bounds}");
    }
}

#[test]
fn a_bound_on_a_figure_must_hold_for_the_worst_of_them() {
    let times_ms = [(0.0, 0.0), (1.0, 0.0), (9.0, 0.0), (1.0, 0.0)];
    for (bound, worst) in [("at_most = 2", 9.0), ("at_least = 0.5", 0.0)] {
        let (figure, verdict) = judge(&format!("where.quantity = 'gpu_ms', {bound}"), times_ms);
        assert_eq!((figure.unwrap().value, verdict), (worst, Verdict::DoesNotHold));
    }
}

#[test]
fn a_bound_within_two_standard_errors_leaves_a_claim_open() {
    // Relative errors of 3% and 4% make 5% of a ratio of 2.
    let times_ms = [(100.0, 3.0), (1.0, 0.0), (200.0, 8.0), (1.0, 0.0)];
    for (least, verdict) in [
        (1.79, Verdict::Holds),
        (1.81, Verdict::TooClose),
        (2.19, Verdict::TooClose),
        (2.21, Verdict::DoesNotHold),
    ] {
        let (figure, found) =
            judge(&format!("{RATIO}, where.m = '2', at_least = {least}"), times_ms);
        assert!((figure.unwrap().error - 0.1).abs() < 1e-9);
        assert_eq!(found, verdict, "{least}");
    }
}

#[test]
fn a_claim_without_figures_is_not_measured_and_one_of_zeros_is() {
    let zeros = [(0.0, 0.0); 4];
    assert_eq!(judge("where.quantity = 'flip', at_most = 1", zeros), (None, Verdict::NotMeasured));
    assert_eq!(judge(&format!("{RATIO}, at_most = 1"), zeros), (None, Verdict::NotMeasured));
    assert_eq!(judge("where.quantity = 'gpu_ms', at_most = 1", zeros).1, Verdict::Holds);
}

#[test]
fn the_papers_own_figures_give_the_ratios_that_are_known_of_them() {
    let plan = Plan::new(&Request { size: [8, 8], ..Request::default() }).unwrap();
    for (text, due) in [
        ("It is limited by the number of parameter sets", "1.97"),
        ("A dense view is much slower than a sparse one", "5.83"),
        ("The search structure takes most of the memory", "0.717"),
        ("It is fill-limited: a lower resolution gains much", "1.43"),
    ] {
        let mut experiments = plan.papers.iter().flat_map(|paper| &paper.experiments);
        let value = experiments.find_map(|experiment| {
            let claim = experiment.claims.iter().find(|claim| claim.text == text)?;
            claim.judge(&Findings::new(experiment, Vec::new()))[0].figure
        });
        assert_eq!(number(value.unwrap().value), due, "{text}");
    }
}

#[test]
fn no_built_in_claim_compares_times_that_were_not_taken_in_turn() {
    let plan = Plan::new(&Request { size: [8, 8], quick: true, ..Request::default() }).unwrap();
    assert_eq!(plan.papers.len(), 5);
    for experiment in plan.papers.iter().flat_map(|paper| &paper.experiments) {
        for claim in &experiment.claims {
            let is_across =
                experiment.method.apart.iter().any(|axis| claim.over.contains_key(axis));
            assert!(!is_across, "{}", claim.text);
        }
    }
}

#[test]
fn a_wrong_declaration_is_refused_with_its_place_and_cause() {
    let claim = |rest: &str| format!("claim = [{{ text = 'C', source = 'S', {rest} }}]");
    for (rest, cause) in [
        ("\nnotes = ''".to_owned(), "own.toml:7: unknown field `notes`"),
        ("method.frames = 0".into(), "`e`: method.frames is from 1"),
        ("method.apart = ['varient']".into(), "did you mean `variant`?"),
        ("method = { apart = ['n'], flip_against.n = '0' }".into(), "across `n`"),
        ("all.data = 'paris'".into(), "unknown data set `paris`"),
        ("table = [{ quantities = ['fps'], rows = ['n', 'm'] }]".into(), "`variant` has no place"),
        ("table = [{ quantities = ['fsp'], rows = [] }]".into(), "did you mean `fps`?"),
        ("plot = [{ x = 'n', y = 'fps', series = 'm' }]".into(), "`variant` has no place"),
        ("quantity = [{ name = 'q', title = '' }]".into(), "needs one of `passes`"),
        ("quantity = [{ name = 'fps', title = '' }]".into(), "`fps` is there twice"),
        ("published = [{ at.variant = 'tuned' }]".into(), "of their own"),
        (
            "published = [{ at = { variant = 'p', quantity = 'fps' }, over = ['n', 'm'] }]".into(),
            "expected 4 `values`, found 0",
        ),
        (claim(RATIO), "needs `at_least` or `at_most`"),
        (claim(&format!("{RATIO}, at_most = inf")), "must be finite"),
        (claim("at_most = 1"), "must name a quantity"),
        (claim("of.quantity = 'fps', over.n = '0', at_most = 1"), "the same axes"),
        (claim("of = { quantity = 'fps', n = '2' }, at_most = 1"), "unknown n `2`"),
    ] {
        let message = load(&rest).err().expect(&rest).to_string();
        assert!(message.contains(cause) && message.contains("own.toml"), "{message}");
    }
}

#[test]
fn real_data_takes_the_place_of_a_stand_in_and_of_its_camera() {
    let request = |paper: &str, name: &str| Request {
        papers: vec![paper.into()],
        size: [8, 8],
        data: [(name.to_owned(), vec!["network:600".into()])].into(),
        ..Request::default()
    };
    let plan = Plan::new(&request("deferred-lines:views", "switzerland")).unwrap();
    for trial in &plan.parts[0].trials {
        let (scene, is_own) = (&trial.run.scene, trial.at["view"] == "dense");
        assert_eq!(scene.get("data").unwrap()[0] == "network:600", is_own);
        assert_eq!((scene.camera.center.is_none(), trial.is_substituted), (is_own, is_own));
        assert_eq!(scene.get("roads.technique").unwrap(), "deferred-lines");
    }
    let refusal = |request| Plan::new(&request).err().unwrap().to_string();
    assert!(refusal(request("occlusion", "street")).contains("a scene file with `routes`"));
    assert!(refusal(request("occlusion", "stret")).contains("did you mean `street`?"));
}

#[test]
fn numbers_have_three_digits_and_all_of_a_whole_part() {
    let found = [0.0, 0.001_234, 1.0, 12.34, 123.4, 12_345.6].map(number);
    assert_eq!(found, ["0", "0.00123", "1.00", "12.3", "123", "12346"]);
}
