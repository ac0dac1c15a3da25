package main

import "github.com/spf13/cobra"

var completionExamples = map[string]string{
	"bash":       "  source <(hato completion bash)",
	"zsh":        "  source <(hato completion zsh)",
	"fish":       "  hato completion fish | source",
	"powershell": "  hato completion powershell | Out-String | Invoke-Expression",
}

// addOwnCommands adds cobra's help and completion now, to give them examples. Completion writes to the output set by then.
func addOwnCommands(root *cobra.Command) {
	root.InitDefaultHelpCmd()
	root.InitDefaultCompletionCmd()
	for _, command := range root.Commands() {
		switch command.Name() {
		case "help":
			command.Example = "  hato help risk vaccination"
		case "completion":
			command.Example = completionExamples["bash"]
			for _, shell := range command.Commands() {
				shell.Example = completionExamples[shell.Name()]
			}
		}
	}
}

// completeFlag offers the values that a flag takes.
func completeFlag(command *cobra.Command, flag string, values ...string) {
	// This fails only for a flag that does not exist, and the tests complete each of them.
	_ = command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(values, cobra.ShellCompDirectiveNoFileComp))
}
