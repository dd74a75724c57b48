;; The three loops in which the simplex spends its time, two numbers at a step. vectors.ts says what they do, and lays
;; out the memory: a list at address 0, of 16 bytes an entry (a weight, then a vector's address), and vectors after it.
;; All sizes are in bytes, and a vector's is a multiple of 64.
(module
  (import "vectors" "memory" (memory 1))

  ;; The sums of one cache line stay in registers while the list is read.
  (func (export "sum") (param $to i32) (param $size i32) (param $listed i32)
    (local $at i32) (local $entry i32) (local $from i32)
    (local $weight v128) (local $a v128) (local $b v128) (local $c v128) (local $d v128)
    (loop $lines
      (local.set $a (local.tee $b (local.tee $c (local.tee $d (v128.const f64x2 0 0)))))
      (local.set $entry (i32.const 0))
      (block $done
        (loop $entries
          (br_if $done (i32.eq (local.get $entry) (local.get $listed)))
          (local.set $weight (v128.load64_splat (local.get $entry)))
          (local.set $from (i32.add (i32.load offset=8 (local.get $entry)) (local.get $at)))
          (local.set $a (f64x2.add (local.get $a) (f64x2.mul (local.get $weight) (v128.load (local.get $from)))))
          (local.set $b (f64x2.add (local.get $b) (f64x2.mul (local.get $weight) (v128.load offset=16 (local.get $from)))))
          (local.set $c (f64x2.add (local.get $c) (f64x2.mul (local.get $weight) (v128.load offset=32 (local.get $from)))))
          (local.set $d (f64x2.add (local.get $d) (f64x2.mul (local.get $weight) (v128.load offset=48 (local.get $from)))))
          (local.set $entry (i32.add (local.get $entry) (i32.const 16)))
          (br $entries)))
      (local.set $from (i32.add (local.get $to) (local.get $at)))
      (v128.store (local.get $from) (local.get $a))
      (v128.store offset=16 (local.get $from) (local.get $b))
      (v128.store offset=32 (local.get $from) (local.get $c))
      (v128.store offset=48 (local.get $from) (local.get $d))
      (br_if $lines (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $size)))))

  (func (export "sumSquares") (param $to i32) (param $size i32) (param $listed i32)
    (local $at i32) (local $entry i32) (local $from i32) (local $weight v128) (local $x v128) (local $a v128) (local $b v128)
    (loop $halfLines
      (local.set $a (local.tee $b (v128.const f64x2 0 0)))
      (local.set $entry (i32.const 0))
      (block $done
        (loop $entries
          (br_if $done (i32.eq (local.get $entry) (local.get $listed)))
          (local.set $weight (v128.load64_splat (local.get $entry)))
          (local.set $from (i32.add (i32.load offset=8 (local.get $entry)) (local.get $at)))
          (local.set $x (f64x2.mul (local.get $weight) (v128.load (local.get $from))))
          (local.set $a (f64x2.add (local.get $a) (f64x2.mul (local.get $x) (local.get $x))))
          (local.set $x (f64x2.mul (local.get $weight) (v128.load offset=16 (local.get $from))))
          (local.set $b (f64x2.add (local.get $b) (f64x2.mul (local.get $x) (local.get $x))))
          (local.set $entry (i32.add (local.get $entry) (i32.const 16)))
          (br $entries)))
      (local.set $from (i32.add (local.get $to) (local.get $at)))
      (v128.store (local.get $from) (local.get $a))
      (v128.store offset=16 (local.get $from) (local.get $b))
      (br_if $halfLines (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 32))) (local.get $size)))))

  (func (export "addToEach") (param $from i32) (param $size i32) (param $listed i32)
    (local $at i32) (local $entry i32) (local $to i32) (local $weight v128)
    (block $done
      (loop $entries
        (br_if $done (i32.eq (local.get $entry) (local.get $listed)))
        (local.set $weight (v128.load64_splat (local.get $entry)))
        (local.set $to (i32.load offset=8 (local.get $entry)))
        (local.set $at (local.get $from))
        (loop $lines
          (v128.store (local.get $to)
            (f64x2.add (v128.load (local.get $to)) (f64x2.mul (local.get $weight) (v128.load (local.get $at)))))
          (v128.store offset=16 (local.get $to)
            (f64x2.add (v128.load offset=16 (local.get $to)) (f64x2.mul (local.get $weight) (v128.load offset=16 (local.get $at)))))
          (v128.store offset=32 (local.get $to)
            (f64x2.add (v128.load offset=32 (local.get $to)) (f64x2.mul (local.get $weight) (v128.load offset=32 (local.get $at)))))
          (v128.store offset=48 (local.get $to)
            (f64x2.add (v128.load offset=48 (local.get $to)) (f64x2.mul (local.get $weight) (v128.load offset=48 (local.get $at)))))
          (local.set $to (i32.add (local.get $to) (i32.const 64)))
          (br_if $lines (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (i32.add (local.get $from) (local.get $size)))))
        (local.set $entry (i32.add (local.get $entry) (i32.const 16)))
        (br $entries)))))
