export type Json = null | boolean | number | string | Json[] | Attributes;

/** What a document or a connection holds, and what a message carries. */
export interface Attributes {
  [name: string]: Json;
}
