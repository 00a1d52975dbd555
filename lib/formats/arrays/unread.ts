/** Stands in a document for an array that was not read. It is a fault only if the array turns out to be needed. */
export class Unread {
  constructor(readonly cause: string) {}
}
