// Faults in a method that a generic function calls.
package main

type box struct{ value *int }

//go:noinline
func (b *box) get() int { return *b.value }

//go:noinline
func through[T any](_ T, b *box) int { return b.get() + 1 }

func main() { println(through("", &box{})) }
