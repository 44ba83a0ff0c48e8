import "@fontsource-variable/inter/wght.css";
import "./styles/theme.css";
import "./styles/shell.css";
import "./styles/controls.css";
import "./styles/lists.css";
import "./styles/workbench.css";
import "./styles/pages.css";
import "./styles/playground.css";
import { render } from "preact";
import { followChanges } from "./data/changes.js";
import { App } from "./shell/app.js";
import { returnFromProvider } from "./sign-in/open-id.js";

await returnFromProvider();
followChanges();
render(<App />, document.body);
