// URLs that stand for blobs.
import crypto = require("node:crypto");
import { missingArguments, wrongType } from "node:internal/errors";
import url = require("node:internal/url_classes");
import { Blob } from "node:internal/web/blob";

const blobs = new Map<string, Blob>();

export function resolveObjectURL(address: unknown): Blob | undefined {
  const blob = blobs.get(`${address}`);
  return blob && new Blob([blob], { type: blob.type });
}

Object.assign(url.URL, {
  createObjectURL(blob: unknown): string {
    if (!(blob instanceof Blob)) throw wrongType("obj", "an instance of Blob", blob);
    const address = `blob:nodedata:${crypto.randomUUID()}`;
    blobs.set(address, blob);
    return address;
  },

  revokeObjectURL(address: unknown): void {
    if (arguments.length === 0) throw missingArguments("url");
    blobs.delete(`${address}`);
  },
});
