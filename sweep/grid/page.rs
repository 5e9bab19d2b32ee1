//! `index.html`: the plots and the table in one file.

use askama::Template;

use super::plot::{self, Plot};
use super::{Method, Status, Sweep, text};
use crate::generators;
use crate::host::Result;

#[derive(Template)]
#[template(path = "sweep/index.html")]
struct Page<'a> {
    version: &'a str,
    title: String,
    facts: Vec<(&'a str, String)>,
    families: Vec<&'a str>,
    plots: Vec<Plot>,
    has_paper: bool,
    headings: &'a [String],
    /// Each with its class.
    rows: Vec<(&'a str, &'a Vec<String>)>,
}

pub(super) fn render(sweep: &Sweep, table: &[Vec<String>]) -> Result<String> {
    let Sweep { plan, points, tools, .. } = sweep;
    let measured = Vec::from_iter(points.iter().filter(|point| point.number("luts").is_some()));
    let families =
        Vec::from_iter(indexmap::IndexSet::<_>::from_iter(measured.iter().map(|it| it.family())));
    let by_key =
        plan.vary.iter().map(|(key, values)| plot::by_key(key, values, &measured, &families));
    let trades = plot::TRADES.iter().filter_map(|trade| plot::trade(trade, &measured, &families));
    let plots = by_key.chain(trades).filter(|_| !measured.is_empty()).collect();

    let fixed = plan.spec.iter().map(|(key, value)| format!("{key} = {}", text(value)));
    let tools = tools.iter().map(|(name, version)| format!("{name} {version}"));
    let method = match plan.method {
        Method::Formulas => "recogen's formulas, with no synthesis".to_owned(),
        _ => Vec::from_iter(tools).join(", "),
    };
    let good = points.iter().filter(|point| point.status == Status::Ok).count();
    let mut facts = vec![
        ("Spec", Vec::from_iter(fixed).join(", ")),
        ("Figures from", method),
        ("Points", format!("{good} measured, {} invalid or failed", points.len() - good)),
    ];
    facts.extend(sweep.shard.clone().map(|shard| ("Shard", shard)));
    let classes = points.iter().map(|it| if it.pareto { "front" } else { it.status.into() });
    generators::render(&Page {
        version: &plan.recogen_version,
        title: plan.spec.get("name").or(plan.spec.get("core")).map_or("cores".into(), text),
        facts,
        has_paper: measured.iter().any(|point| point.number("paper_luts").is_some()),
        families,
        plots,
        headings: &table[0],
        rows: classes.zip(&table[1..]).collect(),
    })
}
