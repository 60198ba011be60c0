export const FRAMEWORKS: Record<string, string> = {}
