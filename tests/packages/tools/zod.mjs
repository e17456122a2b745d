// Validates records, and describes the schema and the faults.
import { readFileSync } from "node:fs";
import { z } from "zod";

const User = z.object({
    name: z.string().trim().min(2),
    email: z.email(),
    role: z.enum(["admin", "guest"]).default("guest"),
    age: z.coerce.number().int().positive().optional(),
    contact: z.discriminatedUnion("kind", [z.object({ kind: z.literal("phone"), number: z.string().regex(/^\d+$/) }), z.object({ kind: z.literal("none") })]),
});
console.log(User.parse({ name: " Ada ", email: "ada@example.com", age: "36", contact: { kind: "none" } }));
console.log(z.prettifyError(User.safeParse({ name: "A", email: "no", age: -1.5, contact: { kind: "phone", number: "x" } }).error));
console.log(JSON.stringify(z.toJSONSchema(User)));
console.log(await z.string().refine(async text => text === "yes").safeParseAsync("no").then(result => result.error.issues));

const results = JSON.parse(readFileSync(process.argv[2], "utf8")).map(record => User.safeParse(record));
console.log(results.filter(result => result.success).length, results.find(result => !result.success)?.error.issues);
