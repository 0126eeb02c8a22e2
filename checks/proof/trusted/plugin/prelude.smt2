; WP's library of memory and of C's integers, as far as the model's goals use it.
(set-logic ALL)
(declare-datatypes ((Addr 0)) (((address (base Int) (offset Int)))))
(define-fun null () Addr (address 0 0))
(define-fun global ((b Int)) Addr (address b 0))
(define-fun place_after ((p Addr) (k Int)) Addr (address (base p) (+ (offset p) k)))

; The same for an array, as a symbol that a trigger can wait for.
(declare-fun shift (Addr Int) Addr)
(assert (forall ((p Addr) (k Int)) (! (= (shift p k) (place_after p k)) :pattern ((shift p k)))))
; Where j is 0 this matches its own result, so the weight lets it do that only twice.
(assert (forall ((p Addr) (j Int) (k Int))
  (! (= (shift (shift p j) k) (shift p (+ j k))) :weight 12 :pattern ((shift (shift p j) k)))))

(define-fun included ((p Addr) (a Int) (q Addr) (b Int)) Bool
  (=> (> a 0) (and (>= b 0) (= (base p) (base q)) (<= (offset q) (offset p))
                   (<= (+ (offset p) a) (+ (offset q) b)))))
(define-fun separated ((p Addr) (a Int) (q Addr) (b Int)) Bool
  (or (<= a 0) (<= b 0) (distinct (base p) (base q)) (<= (+ (offset q) b) (offset p))
      (<= (+ (offset p) a) (offset q))))
(define-fun within ((p Addr) (n Int) (size Int)) Bool
  (and (<= 0 (offset p)) (<= (+ (offset p) n) size)))
(define-fun valid_rw ((m (Array Int Int)) (p Addr) (n Int)) Bool
  (=> (> n 0) (and (< 0 (base p)) (within p n (select m (base p))))))
(define-fun valid_rd ((m (Array Int Int)) (p Addr) (n Int)) Bool
  (=> (> n 0) (and (distinct 0 (base p)) (within p n (select m (base p))))))
(define-fun valid_obj ((m (Array Int Int)) (p Addr) (n Int)) Bool
  (=> (> n 0) (or (= p null) (and (distinct 0 (base p)) (within p n (+ 1 (select m (base p))))))))
(declare-fun region (Int) Int)
(define-fun framed ((m (Array Addr Addr))) Bool
  (forall ((p Addr))
    (! (=> (<= (region (base p)) 0) (<= (region (base (select m p))) 0)) :pattern ((select m p)))))

; A product of variables sends a prover astray, so only a goal that names `products` gets the real one.
(declare-fun times (Int Int) Int)
(assert (forall ((x Int) (y Int)) (! (= (times x y) (times y x)) :pattern ((times x y)))))

; Z3 compares a number with others only if it is an argument of some call.
(declare-fun seen (Int) Bool)

; C rounds towards zero.
(define-fun quotient ((a Int) (b Int)) Int (ite (>= a 0) (div a b) (- (div (- a) b))))
(define-fun remainder ((a Int) (b Int)) Int (ite (>= a 0) (mod a b) (- (mod (- a) b))))
(define-fun min ((a Int) (b Int)) Int (ite (<= a b) a b))
(define-fun max ((a Int) (b Int)) Int (ite (<= a b) b a))
(define-fun lnot ((x Int)) Int (- (- 1) x))
(declare-fun land (Int Int) Int)
(declare-fun lor (Int Int) Int)
(declare-fun lxor (Int Int) Int)
(assert (forall ((x Int) (y Int)) (! (= (land x y) (land y x)) :pattern ((land x y)))))
(assert (forall ((x Int) (y Int)) (! (= (lor x y) (lor y x)) :pattern ((lor x y)))))
(assert (forall ((x Int) (y Int)) (! (= (lxor x y) (lxor y x)) :pattern ((lxor x y)))))
(define-fun is_bool ((x Int)) Bool (or (= x 0) (= x 1)))
(define-fun to_bool ((x Int)) Int (ite (= x 0) 0 1))
