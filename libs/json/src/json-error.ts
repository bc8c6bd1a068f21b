export type JsonErrorCode =
  | 'invalid_json'
  | 'invalid_encoding'
  | 'unsupported_charset'
  | 'too_deep'
  | 'too_many_items'
  | 'wrong_type';

/** The message is a whole sentence. It never quotes the text, which may be sensitive. */
export class JsonError extends Error {
  constructor(
    readonly code: JsonErrorCode,
    message: string,
  ) {
    super(message);
  }
}
