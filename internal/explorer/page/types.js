// What the server sends. Every value of a variable is text, so integers stay exact.

/**
 * @typedef {Record<string, string>} Values by name, with # before that of a hidden variable
 *
 * @typedef {object} Step
 * @property {string[]} actions
 * @property {Values} values only those that differ from the step before
 * @property {string[]} changes the same in brief, for people
 *
 * @typedef {{formula: string, holds: boolean}} Fact
 * @typedef {{formula: string, informed: boolean, rules: {agent: string, when: string, action: string}[]}} Strategy
 * @typedef {{facts: Fact[], strategies: Strategy[]}} Notes
 * @typedef {Step & Notes & {branches: TraceBranch[]}} TracedStep
 * @typedef {{kind: "future" | "looks-same" | "compliant", fact: Fact, agents: string[], trace: Trace}} TraceBranch
 * @typedef {{steps: TracedStep[], loop: number, loopActions: string[], omitted: number}} Trace
 *
 * @typedef {object} Spec
 * @property {string} name
 * @property {string} formula
 * @property {string} view
 * @property {boolean} expectFails
 * @property {"" | "holds" | "fails" | "undecided"} verdict
 * @property {boolean} evidence there may be a run that shows the verdict
 * @property {string[]} notes
 *
 * @typedef {object} Model
 * @property {number} version
 * @property {string} states
 * @property {string[]} variables
 * @property {string[]} places hidden variables that are worth showing, such as agents' places in their protocols
 * @property {string[]} agents
 * @property {boolean} views any expression can stand for an agent
 * @property {string[]} warnings
 * @property {Spec[]} specs
 *
 * @typedef {{revision: number, name: string, progress: string, error: string, model: Model | null}} Status
 * @typedef {{steps: Step[], more: boolean, states: string, actions: string[], fair: boolean}} Moves
 * @typedef {{variable: string, values: string[], changes: (string[] | null)[], more: boolean}} Possibility
 * @typedef {{observed: Possibility[], variables: Possibility[], states: string, others: Step[]}} Belief
 *
 * @typedef {{keep: number, steps: Step[], more: boolean}} NearNode reached by keeping some states, then taking steps
 * @typedef {{from: number, to: number, actions: string[]}} NearEdge
 * @typedef {{nodes: NearNode[], edges: NearEdge[]}} Neighbourhood its first node is the current state
 *
 * @typedef {{line: number, column: number, message: string}} Problem line 0 is outside the text that was sent
 *
 * @typedef {object} Request
 * @property {Pick<Step, "actions" | "values">[]} [run]
 * @property {string} [formula]
 * @property {string} [view]
 * @property {string} [agent]
 * @property {Values} [values]
 * @property {string} [action]
 * @property {number} [offset]
 * @property {string} [spec]
 *
 * @typedef {object} Answers of each endpoint
 * @property {Step[]} run
 * @property {Moves} moves
 * @property {boolean[]} truth
 * @property {{holds: boolean, trace: Trace}} why
 * @property {Belief} belief
 * @property {Step[]} lookalike
 * @property {Neighbourhood} near
 * @property {Trace | null} evidence
 */

export {};
