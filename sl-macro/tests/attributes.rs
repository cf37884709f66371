//! Attributes and doc comments on generated items, and what they make possible.

#![deny(warnings, missing_docs)]

use serde::Deserialize;
use sl_macro::sl;
use sl_runtime::{Array, Map};
use std::collections::{BTreeSet, HashMap, HashSet};

sl! {
    /// Who plays.
    #[derive(Clone, Default, Eq, Hash, PartialOrd, Ord)] #[derive(serde::Serialize, Deserialize)]
    (String Array<i64> --) {
        /// As it is shown.
        #[serde(rename = "id")] name:
        /// One for each round.
        #[serde(default)]
        scores:
    } ::Player struct

    /// Who meets whom.
    #[derive(serde::Serialize, Deserialize)]
    #[serde(rename_all = "lowercase")]
    (--) {
        /// No game.
        Bye(HashMap<String HashSet<i64>>)
        /// The winners of both.
        #[serde(rename = "vs")] Game(Draw Draw)
    } ::Draw union

    /// What has a rank.
    {
        /// The lower the better.
        #[must_use] (Self -- i64) rank:
    } ::Ranked trait

    #[cfg(any())] (String --) { name: } ::Absent struct
    #[cfg(any())] (String -- i64) { length } ::size fn
    #[cfg(any())] (-- i64) "no::such::path" ::missing extern

    /// The old name.
    #[deprecated] (String --) { /** Any. */ text: } ::Label struct
}

/// It would clash with the one above, if that were there.
fn size() {}

#[test]
fn derives_work_through_the_runtimes_types() {
    size();
    let ann = Player { name: "Ann".into(), scores: vec![3].into() };
    assert_eq!(HashSet::from([ann.clone(), ann.clone(), Player::default()]).len(), 2);
    assert_eq!(BTreeSet::from([ann, Player::default()]).first().unwrap().name, "");
}

#[test]
fn serde_reads_and_writes() {
    let ann: Player = serde_json::from_str(r#"{ "id": "Ann" }"#).unwrap();
    assert_eq!(serde_json::to_string(&ann).unwrap(), r#"{"id":"Ann","scores":[]}"#);
    let text = r#"{"vs":[{"bye":{"z":[2,1],"a":[]}},{"bye":{}}]}"#;
    assert_eq!(serde_json::to_string(&serde_json::from_str::<Draw>(text).unwrap()).unwrap(), text);
}

#[test]
fn conversions_nest() {
    let teams = HashMap::from([("red".to_string(), vec![Some(Player::default()), None])]);
    let map = Map::from_rust(teams.clone());
    assert_eq!(map.get_str("red").map(|team| team.len()), Some(2));
    assert_eq!((map.get_str("blue"), map.to_rust()), (None, teams));
    let grid: Array<Array<(i64, _)>> = Array::from_rust([[(1, "a")]]);
    assert_eq!(grid.to_rust(), [[(1, "a".to_string())]]);
    let flat = HashMap::from([(1_i64, 2)]);
    assert_eq!(HashMap::from(Map::from(flat.clone())), flat);
}

#[test]
#[allow(deprecated)]
fn an_attribute_before_code_leaves_its_line() {
    assert_eq!(sl! { #[allow(unused)] 1 2 + }, 3);
    assert_eq!(Label { text: "a".into() }.text, "a");
}
