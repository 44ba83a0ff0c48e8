// One file, so that the server and the transports are loaded once.
import "./behaviour/agreement.js";
import "./behaviour/edges.js";
import "./behaviour/illuminate.js";
import "./behaviour/limits.js";
import "./behaviour/queries.js";
import "./behaviour/values.js";
import "./behaviour/vertices.js";
import "./behaviour/watch.js";
