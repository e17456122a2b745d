/** @jsxImportSource preact */
import { render } from "preact-render-to-string";

export interface Shelf {
  owner: string;
  books: { title: string; pages: number }[];
}

const Page = ({ owner, books }: Shelf) => (
  <main>
    <h1>The shelf of {owner}</h1>
    <ul>{books.map(book => <li class={book.pages > 300 ? "long" : undefined}>{book.title}</li>)}</ul>
  </main>
);

export const page = (shelf: Shelf): string => `<!doctype html>${render(<Page {...shelf} />)}`;
