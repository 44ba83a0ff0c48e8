import { documentsSection } from "./documents-section.js";
import { graphSection } from "./graph-section.js";
import { receiptsSection } from "./receipts-section.js";
import type { Section } from "./section.js";

/** All of the replicated state, in the order in which it is written and loaded. */
export const SECTIONS: readonly Section[] = [graphSection, receiptsSection, documentsSection];
