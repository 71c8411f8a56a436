//! Builds and counts a few recipes, and proves the one that does best at the figure to minimise.

use qgimli_core::{Minimize, Parameters, Resources};

use super::arguments::{SAMPLE_ROUNDS, sample};
use super::build::Unrolled;
use super::design::Recipe;
use super::{Permutation, prove};
use crate::{Error, Result};

/// With no more recipes, counting a few rounds saves nothing.
const FEW_RECIPES: usize = 3;
/// Shorter words do not repeat their schedule within a few rounds.
const SHORTEST_REPEATING_WORD: u32 = 16;

pub type Count<'a> = dyn Fn(&Permutation) -> Result<Resources> + 'a;

pub struct Selection {
    /// The default comes first, and wins where all figures are equal.
    recipes: Vec<Recipe>,
    /// This recipe wins any tie at the figure to minimise.
    preferred: Option<Recipe>,
}

/// The least wins, and earlier fields count first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    figure: usize,
    is_not_preferred: bool,
    depth: usize,
    gates: usize,
}

struct Entry {
    rank: Rank,
    permutation: Permutation,
    unrolled: Unrolled,
}

impl Selection {
    pub fn new(default: Recipe, candidates: Vec<Recipe>) -> Self {
        Self { recipes: [vec![default], candidates].concat(), preferred: None }
    }

    pub fn preferring(mut self, recipe: Recipe) -> Self {
        if !self.recipes.contains(&recipe) {
            self.recipes.push(recipe);
        }
        Self { preferred: Some(recipe), ..self }
    }

    pub fn best(&self, parameters: &Parameters, count: &Count<'_>) -> Result<Permutation> {
        let shortlist = self.shortlist(parameters, count)?;
        let mut best: Option<Entry> = None;
        if shortlist.len() > 1 {
            for &recipe in &shortlist {
                let entry = self.entry(parameters, recipe, count)?;
                best = best.into_iter().chain(entry).min_by(|a, b| a.rank.cmp(&b.rank));
            }
        }
        let (permutation, unrolled) = match (best, &shortlist[..]) {
            (Some(Entry { permutation, unrolled, .. }), _) => (permutation, unrolled),
            (None, &[only]) if let Ok(built) = Permutation::unproved(parameters, only) => built,
            (None, _) => Permutation::unproved(parameters, self.recipes[0])?,
        };
        prove::prove(parameters, &unrolled).map_err(Error::Unproved)?;
        Ok(permutation)
    }

    /// Counting is slow in the macro, so a few rounds first show which recipes are far behind.
    fn shortlist(&self, parameters: &Parameters, count: &Count<'_>) -> Result<Vec<Recipe>> {
        let has_long_blocks = parameters.block().is_some_and(|block| block > 1);
        let repeats = parameters.word() >= SHORTEST_REPEATING_WORD && !has_long_blocks;
        if self.recipes.len() <= FEW_RECIPES || parameters.rounds() <= 2 * SAMPLE_ROUNDS || !repeats
        {
            return Ok(self.recipes.clone());
        }
        let mut figures = Vec::new();
        for &recipe in &self.recipes {
            let entry = self.entry(&sample(parameters), recipe, count)?;
            figures.extend(entry.map(|entry| (recipe, entry.rank.figure)));
        }
        let least = figures.iter().map(|&(_, figure)| figure).min().unwrap_or(0);
        figures.retain(|&(_, figure)| figure <= least + least / 5);
        Ok(figures.into_iter().map(|(recipe, _)| recipe).collect())
    }

    /// `None` if the recipe needs more wires than it can have.
    fn entry(
        &self,
        parameters: &Parameters,
        recipe: Recipe,
        count: &Count<'_>,
    ) -> Result<Option<Entry>> {
        let counted = Permutation::unproved(parameters, recipe)
            .and_then(|built| Ok((count(&built.0)?, built)));
        let (resources, (permutation, unrolled)) = match counted {
            Err(Error::TooManyWires { .. }) => return Ok(None),
            counted => counted?,
        };
        let Resources { gates, depth, toffoli_depth, t, t_depth, .. } = resources;
        let figure = match parameters.minimize() {
            Minimize::Gates => gates,
            Minimize::Depth => depth,
            Minimize::T => t,
            // One of the two is 0.
            _ => toffoli_depth + t_depth,
        };
        let is_not_preferred = self.preferred.is_some_and(|preferred| preferred != recipe);
        Ok(Some(Entry {
            rank: Rank { figure, is_not_preferred, depth, gates },
            permutation,
            unrolled,
        }))
    }
}
