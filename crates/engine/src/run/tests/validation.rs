//! Which settings are refused.

use super::*;

#[test]
fn contradictory_settings_are_refused_by_key() {
    type Change = fn(&mut Settings);
    let changes: [(&str, Change); 7] = [
        ("search.group", |settings| {
            settings.search.group = Some(vec![7, 3, 3])
        }),
        ("search.group", |settings| {
            settings.search.group = Some(vec![211])
        }),
        ("search.field", |settings| settings.search.field = Some(12)),
        ("schedule.temperature", |settings| {
            settings.schedule.temperature = Some(f64::NAN)
        }),
        ("chains.ladder", |settings| {
            settings.chains.ladder = Some(vec![1.0, 2.0])
        }),
        ("chains.count", |settings| {
            (settings.chains.mode, settings.chains.count) = (Mode::Tempering, Some(1))
        }),
        ("problem.order", |settings| {
            settings.start = Some(Graph::from_edges(3, &[]).unwrap())
        }),
    ];
    for (key, change) in changes {
        let mut settings = settings(100, 8, Method::Auto);
        change(&mut settings);
        assert!(
            Run::new(settings, Budget::default(), MACHINE)
                .err()
                .unwrap()
                .to_string()
                .starts_with(key),
            "{key}"
        );
    }
}

#[test]
fn settings_keep_their_start_graph_through_serde_and_check_it() {
    let mut settings = settings(4, 2, Method::Auto);
    settings.start = Some(Graph::from_edges(4, &[(0, 1), (1, 2)]).unwrap());
    let json = serde_json::to_string(&settings).unwrap();
    assert_eq!(serde_json::from_str::<Settings>(&json).unwrap(), settings);
    for (offsets, targets) in [
        ("[]", "[]"),
        ("[0, 2, 1, 2]", "[1, 0]"),
        ("[0, 1, 3]", "[1, 0]"),
        ("[0, 1, 2]", "[1, 2]"),
        ("[0, 1, 2]", "[0, 1]"),
        ("[0, 2, 4]", "[1, 1, 0, 0]"),
        ("[0, 1, 2, 3]", "[1, 2, 0]"),
        ("[0, 1, 1]", "[1]"),
    ] {
        let json = format!(r#"{{"offsets": {offsets}, "targets": {targets}}}"#);
        assert!(serde_json::from_str::<Graph>(&json).is_err(), "{json}");
    }
}
