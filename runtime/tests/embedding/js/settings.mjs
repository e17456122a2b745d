export const mode = () => [process.env.MODE, process.env.PATH];
export const soon = async () => new Promise(resolve => setTimeout(resolve, 1, "done"));
