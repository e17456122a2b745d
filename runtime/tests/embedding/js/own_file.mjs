export const made = File("a");
