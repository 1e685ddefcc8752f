(** * The problem, the method, and what a theorem about them says

    This file and Statements.v are all that a reader has to compare with a paper. *)
From Coq Require Import Reals.
From Flocq Require Raux.
Open Scope R_scope.

(** ** Vectors and matrices. Coordinates are numbered from 0 to n - 1. *)

Definition vector := nat -> R.
Definition matrix := nat -> nat -> R.

Definition each (n : nat) (P : nat -> Prop) := forall i, (i < n)%nat -> P i.

Fixpoint sum n (u : vector) := match n with O => 0 | S m => sum m u + u m end.
Fixpoint least n (u : vector) := match n with O => u O | S m => Rmin (least m u) (u m) end.
Fixpoint greatest n (u : vector) := match n with O => u O | S m => Rmax (greatest m u) (u m) end.
Definition dot n (u w : vector) := sum n (fun i => u i * w i).
Definition norm n (u : vector) := sqrt (sum n (fun i => u i ^ 2)).

Definition ceil a := IZR (Raux.Zceil a).
(** a to the power b, for a >= 0. *)
Definition power a b := if Rlt_dec 0 a then exp (b * ln a) else 0.

(** ** The problem: find x, y >= 0 with N y - M x = q and x'y = 0 *)

Record problem := { n : nat; N : matrix; M : matrix; q : vector }.

Definition solves P (x y q : vector) := each (n P) (fun i => dot (n P) (N P i) y - dot (n P) (M P i) x = q i).

Definition monotone P := forall u w, solves P u w (fun _ => 0) -> 0 <= dot (n P) u w.
Definition skew P := forall u w, solves P u w (fun _ => 0) -> dot (n P) u w = 0.
Definition p_star kappa P := forall u w, solves P u w (fun _ => 0) ->
  0 <= dot (n P) u w + 4 * kappa * sum (n P) (fun i => Rmax (u i * w i) 0).

(** ** The method *)

Record parameters := { theta : R; tau : R; kappa : R; mu0 : R; eps : R }.

Definition admissible o := 0 < theta o < 1 /\ 0 < tau o /\ 0 <= kappa o /\ 0 < mu0 o /\ 0 < eps o.

(** A method, for one n and one choice of the parameters. Statements.v fills this in. *)
Record method := {
  in_class : problem -> Prop;
  direction : R -> R;                      (* one coordinate of p, from that of v *)
  step_length : R;
  shrink : R;                              (* the new mu over the old *)
  proximity : vector -> vector -> R;       (* delta, from v and p *)
  defined_at : vector -> vector -> Prop    (* at this v and p, no formula above divides by 0 or the like *)
}.

Record iterate := { x : vector; y : vector; mu : R }.

Section Method.
  Variables (P : problem) (m : method).

  Definition interior z := 0 < mu z /\ each (n P) (fun i => 0 < x z i /\ 0 < y z i).
  Definition strictly_feasible z := solves P (x z) (y z) (q P) /\ interior z.
  Definition gap z := dot (n P) (x z) (y z).

  Definition scaled z : vector := fun i => sqrt (x z i * y z i / mu z).
  Definition p_at (v : vector) : vector := fun i => direction m (v i).
  Definition delta_at v := proximity m v (p_at v).
  Definition ready z := defined_at m (scaled z) (p_at (scaled z)).

  (** The Newton system. *)
  Definition newton z (Dx Dy : vector) :=
    solves P Dx Dy (fun _ => 0) /\
    each (n P) (fun i => y z i * Dx i + x z i * Dy i = mu z * scaled z i * p_at (scaled z) i).

  Definition advance z (Dx Dy : vector) := {|
    x := fun i => x z i + step_length m * Dx i;
    y := fun i => y z i + step_length m * Dy i;
    mu := shrink m * mu z |}.

  (** [run e z0 k z]: from z0 the method comes to z in k iterations. It goes on while the gap is above e. *)
  Inductive run e z0 : nat -> iterate -> Prop :=
  | start : run e z0 0 z0
  | iteration k z Dx Dy : run e z0 k z -> e < gap z -> newton z Dx Dy -> run e z0 (S k) (advance z Dx Dy).

  (** The run never breaks down, and [goal iterations z] holds wherever it has come to. *)
  Definition all_along e z0 (goal : R -> iterate -> Prop) :=
    forall k z, run e z0 k z ->
      strictly_feasible z /\ ready z /\ (exists Dx Dy, newton z Dx Dy) /\ goal (INR k) z.
End Method.

(** ** One step, and the names that a lemma has for its parts *)

Record step := {
  problem_of :> problem; parameters_of :> parameters; iterate_of :> iterate; method_of : method;
  Dx : vector; Dy : vector; k : R; is_skew : R }.

Section Step.
  Variable s : step.
  Let m := method_of s.

  Definition v := scaled s.
  Definition p := p_at m v.
  Definition delta := delta_at m v.
  Definition dx i := v i * Dx s i / x s i.
  Definition dy i := v i * Dy s i / y s i.
  Definition dxdy := dot (n s) dx dy.
  Definition r i := p i / 2.
  Definition b i := (dx i - dy i) / 2.

  (** After the step, and before the update of mu. *)
  Definition x_plus := x (advance m s (Dx s) (Dy s)).
  Definition y_plus := y (advance m s (Dx s) (Dy s)).
  Definition gap_plus := dot (n s) x_plus y_plus.
  Definition product_plus i := x_plus i * y_plus i / mu s.
  Definition v_plus i := sqrt (product_plus i).
  Definition r_plus i := p_at m v_plus i / 2.
  Definition delta_plus := delta_at m v_plus.

  (** After the update. *)
  Definition v_next i := v_plus i / sqrt (shrink m).
  Definition r_next i := p_at m v_next i / 2.
  Definition delta_next := delta_at m v_next.

  (** s is the k-th step of the method, from a strictly feasible point of a problem in its class. *)
  Definition is_step (the_method : nat -> parameters -> method) :=
    m = the_method (n s) s /\ (1 <= n s)%nat /\ admissible s /\ in_class m s /\
    strictly_feasible s s /\ ready m s /\ newton s m s (Dx s) (Dy s) /\
    0 < shrink m /\ 1 <= k s /\ mu s = power (shrink m) (k s - 1) * mu0 s /\
    (skew s /\ is_skew s = 1 \/ ~ skew s /\ is_skew s = 0).
End Step.

(** z0 is a strictly feasible start for a problem in the class of the method. *)
Definition is_start P m o z0 :=
  (1 <= n P)%nat /\ admissible o /\ in_class m P /\ strictly_feasible P z0 /\ mu z0 = mu0 o.

(** ** Three facts about all methods, which Newton.v and Realisation.v prove *)

Definition newton_step_exists := forall P m kappa z,
  0 <= kappa -> p_star kappa P -> interior P z -> exists Dx Dy, newton P m z Dx Dy.

Definition monotone_is_p_star := forall P kappa, 0 <= kappa -> monotone P -> p_star kappa P.

(** Every mu > 0 and v > 0 are those of a start, for a problem that is skew, and hence monotone. *)
Definition starts_exist := forall size mu' v, (1 <= size)%nat -> 0 < mu' -> each size (fun i => 0 < v i) ->
  exists P z, n P = size /\ skew P /\ strictly_feasible P z /\ mu z = mu' /\ each size (fun i => scaled z i = v i).
