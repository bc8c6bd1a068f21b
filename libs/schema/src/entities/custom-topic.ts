export interface CustomTopic {
  name: string;
  description: string;
  /** A JSON Schema for `data`. */
  schema: Record<string, unknown> | null;
  /** Compact JSON text. */
  example: string | null;
}
