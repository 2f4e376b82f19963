// The explorer's page. It holds the runs, and asks the server about them; each panel is a module.

import { startBeliefPanel } from "./belief.js";
import { startFormulasPanel } from "./formulas.js";
import { startGraphPanel } from "./graph.js";
import { startHeader } from "./header.js";
import { startKeys } from "./keys.js";
import { startMovesPanel } from "./moves.js";
import { startRunPanel } from "./run.js";
import { followServer } from "./session.js";
import { startSpecsPanel } from "./specs.js";
import { startValuesPanel } from "./values.js";

startHeader();
startFormulasPanel();
startSpecsPanel();
startRunPanel();
startMovesPanel();
startValuesPanel();
startBeliefPanel();
startGraphPanel();
startKeys();
followServer();
