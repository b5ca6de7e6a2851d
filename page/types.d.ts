// What edgelife sends to the page. The files of src/review make it.

type Units = "mm" | "inch";
type Step = "facts" | "choice" | "check" | "save";
type Standing = "missing" | "guess" | "given" | "fixed";
type NamedGoal = "longest-life" | "same-cycle" | "fastest" | "least-cost" | "batch" | "better-tool";
type Goal = NamedGoal | { point: number };
type Point = [number, number, number];

interface Fault {
  message: string;
  remedy: string;
}
interface Pair {
  before: number | null;
  after: number | null;
}
interface Totals {
  cycle_min: Pair;
  wear: Pair;
  cost: Pair;
}
interface Mark {
  goal: Goal;
  totals: Totals;
  is_missed: boolean;
  misses_batch: boolean;
}

interface Field {
  id: string;
  label: string;
  help: string;
  control: "number" | "flag" | "choice" | "search";
  unit: string;
  options: [string, string][];
  value: string;
  standing: Standing;
  source: string;
}

interface ToolForm {
  key: string;
  name: string | null;
  fields: Field[];
}
interface Sizes {
  outline: "bar" | "block" | "round";
  values: Record<string, string>;
}

interface StockForm {
  number: number;
  drawing: number | null;
  title: string;
  sizes: Sizes | null;
  standing: Standing;
  source: string;
  is_in_job: boolean;
  guess: Sizes | null;
  size: string[] | null;
  may_stay: boolean;
}

interface ToolFigures {
  key: string;
  name: string;
  cut_min: string;
  parts_per_edge: string;
  change: string | null;
  range: string | null;
  no_wear: string | null;
}

interface Result {
  figures: {
    changed: string;
    result: string;
    changed_words: number;
    cautions: string[];
    warnings: { line: number | null; code: string; is_urgent: boolean; text: string }[];
    tools: ToolFigures[];
    advice: string[];
    assumptions: string[];
  };
  totals: Totals;
  is_mill: boolean;
  has_stock: boolean;
  row_count: number;
  is_cut_short: boolean;
  kept: { line: number; word: string }[];
  asks: { field: string; what: string; why: string }[];
  are_asks_complete: boolean;
  marks: Mark[];
  is_curve_complete: boolean;
}

interface View {
  revision: number;
  name: string;
  units: Units;
  notice: string | null;
  refusal: string | null;
  is_machine_guessed: boolean;
  form: { machine: Field[]; job: Field[]; tools: ToolForm[] };
  stocks: StockForm[];
  result: Result | null;
  choice: { goal: Goal | null; flags: string; life_ratio: number | null; switches: Record<string, boolean> };
  save: {
    program: string;
    job: string;
    sheet: string;
    job_exists: boolean;
    job_changes: boolean;
    replaces: string[];
    command: string;
    is_saved: boolean;
  };
}

interface Word {
  sentence: string;
  is_changed: boolean;
  tool: string | null;
  keep: { line: number; word: string; is_kept: boolean } | null;
  remedy: string | null;
  field: string | null;
}

interface RowText {
  text: string;
  is_changed: boolean | null;
}
interface Row {
  line: number;
  before: RowText[];
  after: RowText[];
  words: Word[];
}
interface Line {
  ink: "rapid" | "air" | "cut" | "changed-air" | "changed-cut";
  points: Point[];
}
interface Whereabouts {
  drawing: number | null;
  lines: Line[];
  minutes: [number, number] | null;
  peaks: string;
}
interface ChartData {
  minutes: number;
  charts: { title: string; sides: [number[], number[]] }[];
}
interface Progress {
  text: string;
  stage: number;
  stages: number;
}

/** What `h` makes. */
interface Tag {
  name: string;
  properties: Record<string, any>;
  children: Child[];
}
type Child = Tag | Element | string | null | undefined | false;
