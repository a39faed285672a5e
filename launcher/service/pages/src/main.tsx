import "@fullcalendar/preact/skeleton.css";
import "./styles/base.css";
import "./styles/frame.css";
import "./styles/forms.css";
import "./styles/week.css";
import "./styles/meeting.css";
import "./styles/settings.css";

import { render } from "preact";
import { watchForChanges } from "./api/live";
import { App } from "./App";
import { takeOverLinks } from "./navigation";

takeOverLinks();
watchForChanges();
render(<App />, document.getElementById("pages") ?? document.body);
