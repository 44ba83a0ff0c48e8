// The built console in Chromium. One file, so that the browser starts once.
import "./console/documents.js";
import "./console/explore.js";
import "./console/graphql.js";
import "./console/pointer.js";
import "./console/proxy.js";
import "./console/queries.js";
import "./console/shell.js";
import "./console/sign-in.js";
