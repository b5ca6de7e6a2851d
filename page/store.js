// What the page knows, and its requests. edgelife holds the facts; the page holds only what is half typed.

const PROGRESS_AFTER_MS = 300;

export const store = {
  /** @type {View | null} */
  view: null,
  /** @type {Step} */
  step: "facts",
  /** @type {Progress | null} */
  progress: null,
  /** The changes that edgelife has not answered yet. */
  pending: 0,
  /**
   * By the id of its place on the page: what edgelife has not accepted.
   * @type {Map<string, Fault & {typed?: string}>}
   */
  faults: new Map(),
  /**
   * By the number of the setup: sizes that are typed and not confirmed.
   * @type {Map<number, Sizes>}
   */
  typedStock: new Map(),
  /**
   * A goal that the user has clicked, and that waits for its facts.
   * @type {NamedGoal | null}
   */
  waitingGoal: null,
  /** @type {"open" | "closed" | "lost"} */
  connection: "open",
  draw: () => {},
};

/**
 * @param {unknown} request
 * @returns {Promise<{answer?: any, error?: Fault}>}
 */
async function send(request) {
  let response;
  try {
    response = await fetch("api", { method: "POST", body: JSON.stringify(request) });
    if (response.ok) {
      return await response.json();
    }
    return { error: { message: await response.text(), remedy: "" } };
  } catch {
    if (store.connection === "open") {
      store.connection = "lost";
      store.draw();
    }
    return { error: { message: "edgelife does not answer", remedy: "Start it again." } };
  }
}

/**
 * Asks for something to show. It gives nothing if the result has changed meanwhile.
 * @param {unknown} request
 */
export async function ask(request) {
  const revision = store.view?.revision;
  const { answer } = await send(request);
  return revision === store.view?.revision ? answer : undefined;
}

let queue = Promise.resolve(true);

/**
 * Sends a request that gives a new view, after those before it.
 * @param {unknown} request
 * @param {string} place Where its fault is shown.
 * @param {string} [typed] What stays in the field if it is refused.
 */
export function act(request, place = "page", typed) {
  store.pending += 1;
  document.body.ariaBusy = "true";
  queue = queue.then(async () => {
    const { answer, error } = await withProgress(send(request));
    store.pending -= 1;
    store.faults.delete("page");
    if (error) {
      store.faults.set(place, { ...error, typed });
    } else {
      store.faults.delete(place);
      store.view = answer;
    }
    // A list that is being stepped through by keys would jump back to each answer.
    if (store.pending === 0) {
      document.body.ariaBusy = "false";
      store.draw();
      void explore();
    }
    return !error;
  });
  return queue;
}

/**
 * @param {unknown} change
 * @param {string} [place]
 * @param {string} [typed]
 */
export function change(change, place, typed) {
  return act({ change }, place, typed);
}

export function readAgain(place = "page") {
  store.faults.delete("save");
  return act("read-again", place);
}

/**
 * @template T
 * @param {Promise<T>} work
 */
async function withProgress(work) {
  let isDone = false;
  const poll = async () => {
    const { answer } = await send("progress");
    if (!isDone) {
      store.progress = answer ?? null;
      store.draw();
      timer = setTimeout(poll, PROGRESS_AFTER_MS);
    }
  };
  let timer = setTimeout(poll, PROGRESS_AFTER_MS);
  const done = await work;
  isDone = true;
  clearTimeout(timer);
  store.progress = null;
  return done;
}

let isExploring = false;

/** Has the goals worked out, as far as the open step needs them. */
async function explore() {
  if (isExploring) {
    return;
  }
  isExploring = true;
  while (store.pending === 0 && store.connection === "open" && store.view?.result && needsMore(store.view.result)) {
    const { answer, error } = await send("explore");
    if (error) {
      break;
    }
    if (store.pending === 0 && answer.revision >= store.view.revision) {
      // Only another window can have made a later result.
      store.view = answer.revision > store.view.revision ? answer : { ...store.view, result: answer.result };
      store.draw();
    }
  }
  isExploring = false;
}

/** @param {Result} result */
function needsMore(result) {
  return store.step === "choice" ? !result.is_curve_complete : store.step === "facts" && !result.are_asks_complete;
}

/** @param {Step} step */
export function openStep(step) {
  store.step = step;
  store.faults.delete("page");
  store.draw();
  void explore();
}

export async function close() {
  store.connection = "closed";
  await send("quit");
  store.draw();
}
