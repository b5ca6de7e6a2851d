//! The job file with the edits that the page has made.

use super::files::Target;
use crate::config::{KeptWord, ToolKey, Units};
use crate::diagnostic::Error;
use crate::yaml::{Editable, Item};

const NEW_FILE: &str =
    "# The facts of one program. edgelife finds this file beside the program, by its name.\nversion: 1\n";
const TOOL_KEYS_WITHOUT_UNITS: [&str; 8] =
    ["name", "kind", "grade", "locked", "roughing", "flutes", "parts_per_edge", "max_rpm"];

/// Where the job has the stock of a setup.
#[derive(Clone)]
pub(super) struct StockPlace {
    /// From 0.
    pub number: usize,
    /// If the job lists its setups by work offset, and not in their order.
    pub work_offset: Option<String>,
}

fn is_of_offset(setup: &Item, offset: &str) -> bool {
    let written = setup.get(&["work_offset"]).and_then(Item::as_text);
    written.is_some_and(|written| written.replace(' ', "").eq_ignore_ascii_case(&offset.replace(' ', "")))
}

#[derive(Clone)]
pub(super) struct JobDraft {
    file: Editable,
    /// What the file said when it was read or saved.
    saved: Item,
}

impl JobDraft {
    pub fn new(job: &Target) -> Result<Self, Error> {
        let file =
            Editable::parse(&job.path.display().to_string(), job.seen.as_deref().unwrap_or(NEW_FILE.as_bytes()))?;
        Ok(Self { saved: file.root().clone(), file })
    }

    /// `None` if the file on the disk, or no file, says the same.
    pub fn unsaved_bytes(&self) -> Option<Vec<u8>> {
        (*self.file.root() != self.saved).then(|| self.file.to_bytes())
    }

    pub fn mark_saved(&mut self) {
        self.saved = self.file.root().clone();
    }

    pub fn root(&self) -> &Item {
        self.file.root()
    }

    pub fn as_saved(&self) -> &Item {
        &self.saved
    }

    pub fn get(&self, path: &[&str]) -> Option<&Item> {
        self.file.root().get(path)
    }

    pub fn set(&mut self, path: &[&str], value: Option<Item>) {
        self.file.set(path, value);
    }

    /// The profile that the job names, or extends.
    pub fn profile(&self) -> Option<&str> {
        self.get(&["machine"])?.as_text().or_else(|| self.get(&["machine", "extends"])?.as_text())
    }

    /// Sets a key of the profile, such as `spindle.max_rpm`.
    pub fn set_in_machine(&mut self, key: &str, value: Option<Item>) {
        if let Some(name @ Item::Text(_)) = self.get(&["machine"]).filter(|_| value.is_some()) {
            self.set(&["machine"], Some(Item::map([("extends", name.clone())])));
        }
        self.set(&path_in_machine(key), value);
    }

    /// The units to write a length in. A file that has no lengths yet gets those of its program.
    pub fn units_for_lengths(&mut self, of_program: Units) -> Units {
        if let Some(units) = units_of(self.root()) {
            return units;
        }
        self.set(&["units"], Some(Item::text(of_program)));
        of_program
    }

    /// How the file writes the number of a tool, or will.
    pub fn key_of_tool(&self, tool: ToolKey, is_mill: bool) -> String {
        let mut keys = self.get(&["tools"]).map_or(&[][..], Item::pairs).iter().map(|(key, _)| key);
        let written = keys.find(|key| ToolKey::parse(key, is_mill) == Some(tool));
        written.cloned().unwrap_or_else(|| tool.in_job().replace('"', ""))
    }

    pub fn stock(&self, place: &StockPlace) -> Option<&Item> {
        self.listed_stock(place).or_else(|| self.get(&["stock"]).filter(|_| place.number == 0))
    }

    pub fn setups(&self) -> &[Item] {
        self.get(&["setups"]).map_or(&[][..], Item::items)
    }

    fn listed_stock(&self, place: &StockPlace) -> Option<&Item> {
        let setup = match &place.work_offset {
            Some(offset) => self.setups().iter().find(|setup| is_of_offset(setup, offset)),
            None => self.setups().get(place.number),
        };
        // For the first setup, `previous` only points to the job's own `stock`.
        setup?.get(&["stock"]).filter(|stock| place.number > 0 || stock.as_text().is_none())
    }

    pub fn set_stock(&mut self, place: &StockPlace, stock: Option<Item>) {
        match &place.work_offset {
            Some(offset) => {
                if place.number == 0 {
                    self.set(&["stock"], None);
                }
                self.set_stock_of_offset(offset, stock);
            }
            None if place.number == 0 && self.listed_stock(place).is_none() => self.set_own_stock(stock),
            None => self.set_stock_in_order(place.number, stock),
        }
    }

    fn set_stock_of_offset(&mut self, offset: &str, stock: Option<Item>) {
        let mut setups = self.setups().to_vec();
        let at = setups.iter().position(|setup| is_of_offset(setup, offset));
        let new = stock.map(|stock| Item::map([("work_offset", Item::text(offset)), ("stock", stock)]));
        setups.splice(at.map_or(setups.len()..setups.len(), |at| at..at + 1), new);
        self.set_list("setups", setups);
    }

    fn set_stock_in_order(&mut self, number: usize, stock: Option<Item>) {
        let mut setups = self.setups().to_vec();
        if setups.len() <= number {
            setups.resize(number + 1, Item::EMPTY);
        }
        setups[number].set(&["stock"], stock);
        while setups.last() == Some(&Item::EMPTY) {
            setups.pop();
        }
        self.set_list("setups", setups);
    }

    /// Key by key, so that each line keeps its comment.
    fn set_own_stock(&mut self, stock: Option<Item>) {
        let (Some(old @ Item::Map(_)), Some(new)) = (self.get(&["stock"]).cloned(), &stock) else {
            return self.set(&["stock"], stock);
        };
        for (key, _) in new.pairs().iter().chain(old.pairs()) {
            self.set(&["stock", key], new.get(&[key]).cloned());
        }
    }

    pub fn keep(&mut self, word: KeptWord) {
        let mut list = self.kept_except(word);
        list.push(Item::map([("line", Item::text(word.line)), ("word", Item::text(word.text()))]));
        self.set_list("keep", list);
    }

    pub fn release(&mut self, word: KeptWord) {
        self.set_list("keep", self.kept_except(word));
    }

    fn kept_except(&self, word: KeptWord) -> Vec<Item> {
        let read = |item: &Item| {
            KeptWord::parse(item.get(&["line"])?.as_text()?.parse().ok()?, item.get(&["word"])?.as_text()?)
        };
        let list = self.get(&["keep"]).map_or(&[][..], Item::items);
        list.iter().filter(|item| read(item) != Some(word)).cloned().collect()
    }

    fn set_list(&mut self, key: &str, list: Vec<Item>) {
        self.set(&[key], (!list.is_empty()).then_some(Item::List(list)));
    }
}

/// Whether the value at `path` is read in the job's units, or names them.
pub(super) fn holds_lengths(path: &[&str]) -> bool {
    match path {
        ["tools", _, key] => !TOOL_KEYS_WITHOUT_UNITS.contains(key),
        _ => matches!(path, ["units" | "stock" | "setups"]),
    }
}

/// `None` if the job neither names its units nor has a length.
pub(super) fn units_of(job: &Item) -> Option<Units> {
    if let Some(stated) = job.get(&["units"]).and_then(Item::as_text) {
        return Some(if stated.trim().eq_ignore_ascii_case("inch") { Units::Inch } else { Units::Mm });
    }
    let tools = job.get(&["tools"]).map_or(&[][..], Item::pairs);
    let mut tool_keys = tools.iter().flat_map(|(_, tool)| tool.pairs());
    let has_sizes = tool_keys.any(|(key, _)| !TOOL_KEYS_WITHOUT_UNITS.contains(&key.as_str()));
    (has_sizes || job.get(&["stock"]).is_some() || job.get(&["setups"]).is_some()).then_some(Units::Mm)
}

/// Only the first point parts two keys, as `codes.G12.1` shows.
pub(super) fn path_in_machine(key: &str) -> Vec<&str> {
    std::iter::once("machine").chain(key.splitn(2, '.')).collect()
}
