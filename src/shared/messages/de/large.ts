export const LARGE: Record<string, string> = {}
