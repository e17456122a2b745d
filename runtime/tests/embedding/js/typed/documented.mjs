/** @import { Level } from "./model.js" */

/**
 * A person.
 * @typedef {Object} User
 * @property {string} name - What they are called.
 * @property {number} [age]
 * @property {?Level} level
 * @property {Object} home
 * @property {Array.<string>} home.lines
 */

/** @typedef {"admin" | "guest"} Role */

/**
 * Greets.
 * @param {User} user
 * @param {Role} [role]
 * @param {...number} extra
 * @returns {{ text: string, size: import("./model.js").Size }}
 */
export function greet(user, role = "guest", ...extra) {
  return { text: `${user.name} ${role} ${Object.keys(user)} ${extra}`, size: "small" };
}

/** @type {Role[]} */
export const roles = ["admin"];
