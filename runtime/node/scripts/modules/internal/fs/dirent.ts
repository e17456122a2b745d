// `Dirent`.
import { constants } from "node:internal/bindings/reading";
import type { Name } from "node:internal/fs/names";

const KIND: unique symbol = Symbol("type");

export class Dirent {
  declare name: Name;
  declare parentPath: Name;
  declare [KIND]: number;

  constructor(name: Name, kind: number, parentPath: Name) {
    this.name = name;
    this.parentPath = parentPath;
    this[KIND] = kind;
  }

  isDirectory(): boolean { return this[KIND] === constants.UV_DIRENT_DIR; }
  isFile(): boolean { return this[KIND] === constants.UV_DIRENT_FILE; }
  isBlockDevice(): boolean { return this[KIND] === constants.UV_DIRENT_BLOCK; }
  isCharacterDevice(): boolean { return this[KIND] === constants.UV_DIRENT_CHAR; }
  isSymbolicLink(): boolean { return this[KIND] === constants.UV_DIRENT_LINK; }
  isFIFO(): boolean { return this[KIND] === constants.UV_DIRENT_FIFO; }
  isSocket(): boolean { return this[KIND] === constants.UV_DIRENT_SOCKET; }
}
