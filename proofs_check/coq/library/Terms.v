(** * Formulas as data, with their values and the conditions under which they are defined *)
From Coq Require Export Bool List QArith Qreals Reals Lra Lia Psatz.
From HLCP Require Export Spec.
Export ListNotations.
Open Scope R_scope.

(** The last four take a vector to a number. They have a meaning only in Vectors.v. *)
Inductive unary :=
  Neg | Sqrt | Exp | Ln | Abs | Ceil | Sin | Cos | Atan | TimesPi | Pow (z : Z) | Sum | Norm | Least | Greatest.
(** [Guard a b] is a, but is defined only where b is too. *)
Inductive binary := Add | Sub | Mul | Div | Min | Max | Power | Guard.
Inductive term := Num (c : Q) | Var (i : nat) | Un (op : unary) (a : term) | Bin (op : binary) (a b : term).

Declare Scope term_scope.
Delimit Scope term_scope with term.
Bind Scope term_scope with term.
Infix "+" := (Bin Add) : term_scope.
Infix "-" := (Bin Sub) : term_scope.
Infix "*" := (Bin Mul) : term_scope.
Infix "/" := (Bin Div) : term_scope.
Notation "- a" := (Un Neg a) : term_scope.
Notation "a ^ z" := (Un (Pow z) a) : term_scope.
Notation "0" := (Num 0) : term_scope.
Notation "1" := (Num 1) : term_scope.
Notation "2" := (Num 2) : term_scope.

(** ** Values *)

(** It computes to the numeral that one would write. *)
Definition number (c : Q) := match Qden c with 1%positive => IZR (Qnum c) | d => IZR (Qnum c) / IZR (Zpos d) end.

Lemma number_Q2R c : number c = Q2R c.
Proof. unfold number, Q2R. destruct (Qden c); try easy. field. Qed.

Definition unary_value op a :=
  match op with
  | Neg => - a | Sqrt => sqrt a | Exp => exp a | Ln => ln a | Abs => Rabs a | Ceil => ceil a
  | Sin => sin a | Cos => cos a | Atan => atan a | TimesPi => a * PI | Pow z => powerRZ a z
  | Sum | Norm | Least | Greatest => 0
  end.

Definition binary_value op a c :=
  match op with
  | Add => a + c | Sub => a - c | Mul => a * c | Div => a / c
  | Min => Rmin a c | Max => Rmax a c | Power => power a c | Guard => a
  end.

Definition point := nat -> R.

Fixpoint eval (w : point) t :=
  match t with
  | Num c => number c
  | Var i => w i
  | Un op a => unary_value op (eval w a)
  | Bin op a c => binary_value op (eval w a) (eval w c)
  end.

Definition unary_domain op a :=
  match op with Sqrt => 0 <= a | Ln => 0 < a | Pow (Zneg _) => a <> 0 | _ => True end.

Definition binary_domain op a c :=
  match op with Div => c <> 0 | Power => 0 <= a /\ (0 < a \/ 0 < c) | _ => True end.

Fixpoint defined w t :=
  match t with
  | Num _ | Var _ => True
  | Un op a => defined w a /\ unary_domain op (eval w a)
  | Bin op a c => defined w a /\ defined w c /\ binary_domain op (eval w a) (eval w c)
  end.

Lemma power_positive a c : 0 < a -> power a c = Rpower a c.
Proof. unfold power. now destruct Rlt_dec. Qed.

Lemma power_zero c : power 0 c = 0.
Proof. unfold power. destruct Rlt_dec; lra. Qed.

(** ** Equality. [&&&] does not look at its right side if the left is false. *)

Notation "a &&& b" := (if a then b else false) (at level 40, left associativity).
Notation "a ||| b" := (if a then true else b) (at level 50, left associativity).

Ltac checked_as E := match goal with |- context [if ?a &&& ?c then _ else _] => destruct (a &&& c) eqn:E end.

Ltac split_checks :=
  repeat match goal with
  | H : _ &&& _ = true |- _ => apply andb_prop in H as [? ?]
  | H : _ && _ = true |- _ => apply andb_prop in H as [? ?]
  end.

Definition unary_eq_dec (a c : unary) : {a = c} + {a <> c}.
Proof. decide equality. apply Z.eq_dec. Defined.
Definition binary_eq_dec (a c : binary) : {a = c} + {a <> c}.
Proof. decide equality. Defined.

Fixpoint same t u :=
  match t, u with
  | Num c, Num d => Z.eqb (Qnum c) (Qnum d) &&& Pos.eqb (Qden c) (Qden d)
  | Var i, Var j => Nat.eqb i j
  | Un op a, Un op' a' => unary_eq_dec op op' &&& same a a'
  | Bin op a c, Bin op' a' c' => binary_eq_dec op op' &&& (same a a' &&& same c c')
  | _, _ => false
  end.

Lemma same_eq t : forall u, same t u = true -> t = u.
Proof.
  induction t as [[]| | |]; intros [[]| | |] H; try easy; simpl in H.
  - split_checks. do 2 f_equal; [now apply Z.eqb_eq|now apply Pos.eqb_eq].
  - f_equal. now apply Nat.eqb_eq.
  - destruct unary_eq_dec; [f_equal; auto|easy].
  - destruct binary_eq_dec; [split_checks; f_equal; auto|easy].
Qed.

Fixpoint any {A} (test : A -> bool) items := match items with [] => false | a :: rest => test a ||| any test rest end.
Fixpoint all {A} (test : A -> bool) items := match items with [] => true | a :: rest => test a &&& all test rest end.

Lemma any_true {A} (test : A -> bool) items : any test items = true -> exists a, In a items /\ test a = true.
Proof.
  induction items as [|a rest IH]; [easy|]. simpl. destruct (test a) eqn:E; [eauto|]. intros (c & ? & ?)%IH. eauto.
Qed.

Lemma all_true {A} (test : A -> bool) (P : A -> Prop) items :
  all test items = true -> (forall a, test a = true -> P a) -> Forall P items.
Proof. intros H Sound. induction items; simpl in H; split_checks; auto. Qed.

Definition for_each m test := all test (seq 0 m).

Lemma for_each_true m test : for_each m test = true -> each m (fun j => test j = true).
Proof. intros E j L. apply (proj1 (Forall_forall _ _) (all_true _ _ _ E (fun _ T => T))), in_seq. lia. Qed.

(** ** Variables *)

Fixpoint mentions i t :=
  match t with
  | Num _ => false
  | Var j => Nat.eqb i j
  | Un _ a => mentions i a
  | Bin _ a c => mentions i a ||| mentions i c
  end.

Lemma agree w w' t : (forall i, mentions i t = true -> w i = w' i) ->
  eval w t = eval w' t /\ (defined w t <-> defined w' t).
Proof.
  induction t as [|j|op a IH|op a IHa c IHc]; simpl; intros H.
  - easy.
  - split; [apply H, Nat.eqb_refl|easy].
  - now destruct (IH H) as [-> ->].
  - destruct IHa as [-> ->]; [|destruct IHc as [-> ->]; [|easy]]; intros i E; apply H; rewrite E; [easy|].
    now destruct (mentions i a).
Qed.

Fixpoint substitute (by_ : nat -> term) t :=
  match t with
  | Num _ => t
  | Var i => by_ i
  | Un op a => Un op (substitute by_ a)
  | Bin op a c => Bin op (substitute by_ a) (substitute by_ c)
  end.

Definition nth_term (terms : list term) i := nth i terms 0%term.

Lemma eval_substitute w by_ t : eval w (substitute by_ t) = eval (fun i => eval w (by_ i)) t.
Proof. induction t; simpl; congruence. Qed.

Lemma defined_substitute w by_ t :
  (forall i, defined w (by_ i)) -> defined (fun i => eval w (by_ i)) t -> defined w (substitute by_ t).
Proof. intros H. induction t; simpl; rewrite ?eval_substitute; intuition. Qed.
