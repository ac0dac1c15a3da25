package params

import "github.com/hato-epi/hato/internal/tomlx"

// PerType is a value for each production type: one for all, or a table such as { pigs = 0.15, default = 0.1 }.
type PerType[T any] map[string]T

// AnyType is the key of the value for types that a PerType does not name.
const AnyType = tomlx.DefaultKey

// TakesLoneValue tells the TOML reader that one value may stand for the whole table.
func (PerType[T]) TakesLoneValue() {}
