package params

type Model struct{}
