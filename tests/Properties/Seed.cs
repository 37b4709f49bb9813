using FsCheck.Xunit;

// Every [Property] draws the same cases on every run.
[assembly: Properties(Replay = "(20180517,1097703)", QuietOnSuccess = true)]
