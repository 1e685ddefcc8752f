(** * Where a function is least: on a face if it is monotone, at a corner if it is convex and rises from there *)
Set Warnings "-ambiguous-paths".
From Coquelicot Require Import Coquelicot.
From HLCP Require Import Boxes Sums Derivative.

Lemma toward_face B t j face w : inside w B -> on_side (side_of B j) face ->
  (forall u, inside u B -> defined u t /\ defined u (derivative j t) /\ 0 <= eval u (derivative j t) * (w j - face)) ->
  eval (update w j face) t <= eval w t.
Proof.
  intros W Face Rises. set (step := w j - face).
  assert (Between : forall s, 0 <= s <= 1 -> inside (update w j (face + s * step)) B).
  { intros s S i. unfold update. destruct (Nat.eqb_spec i j) as [->|]; [|easy]. generalize (W j) Face. unfold on_side, step.
    destruct (side_of B j) as [[l|] [u|]]; simpl; intros [? ?] [? ?]; split; try easy; nra. }
  destruct (mean_value (update w j face) _ _ (one_direction_rests j step) t) as (s & S & E).
  - intros s (? & ? & _)%Between%Rises. split; [|intros i ->%one_direction]; now apply line_update.
  - rewrite slope_in_one in E. destruct (Rises _ (Between s ltac:(lra))) as (_ & _ & Rise). fold step in Rise.
    replace (eval w t) with (eval (line (update w j face) (update (fun _ => 0) j step) 1) t); [lra|].
    apply agree. intros i _. unfold line, update, step. destruct (Nat.eqb_spec i j) as [->|]; ring.
Qed.

(** ** Quadratic forms *)

Definition form m (H : matrix) (d : vector) := sum m (fun i => sum m (fun j => H i j * d j) * d i).

Lemma form_step m H d :
  form (S m) H d = form m H d + 2 * d m * sum m (fun i => (H i m + H m i) / 2 * d i) + H m m * d m ^ 2.
Proof.
  unfold form. cbn [sum].
  rewrite (sum_combine m (fun i => (_ + _) * d i) 1 (fun i => sum m (fun j => H i j * d j) * d i) (d m) (fun i => H i m * d i)),
    (sum_combine m (fun i => _ / 2 * d i) (/ 2) (fun i => H i m * d i) (/ 2) (fun i => H m i * d i)) by (intros i _; field).
  field.
Qed.

Lemma form_less_square m H (c : vector) a d :
  form m (fun i j => H i j - c i * c j / a) d = form m H d - sum m (fun i => c i * d i) ^ 2 / a.
Proof.
  unfold form. set (total := sum m (fun i => c i * d i)).
  rewrite (sum_combine m _ 1 (fun i => sum m (fun j => H i j * d j) * d i) (- total / a) (fun i => c i * d i)).
  - fold total. unfold Rdiv. ring.
  - intros i _. rewrite (sum_combine m _ 1 (fun j => H i j * d j) (- c i / a) (fun j => c j * d j)); [fold total|intros j _];
      unfold Rdiv; ring.
Qed.

(** One round of symmetric elimination. *)
Lemma form_eliminate m H d : let c i := (H i m + H m i) / 2 in
  0 < H m m -> form m (fun i j => H i j - c i * c j / H m m) d <= form (S m) H d.
Proof.
  intros c Pivot. rewrite form_step, form_less_square. unfold c. generalize (sum m (fun i => (H i m + H m i) / 2 * d i)). intros total.
  assert (0 <= H m m * (d m + total / H m m) ^ 2) as Square by (apply Rmult_le_pos; [lra|apply pow2_ge_0]).
  replace (_ * _ ^ 2) with (H m m * d m ^ 2 + 2 * d m * total + total ^ 2 / H m m) in Square by (field; lra). lra.
Qed.

(** ** Taylor's theorem of the second order, as an inequality *)

Definition curvature w t : matrix := fun i j => eval w (derivative j (derivative i t)).

Lemma above_tangent_plane w d m t : (forall i, (m <= i)%nat -> d i = 0) ->
  (forall s, 0 <= s <= 1 ->
     defined (line w d s) t /\ smooth_at w d s t /\ (forall i, d i <> 0 -> smooth_at w d s (derivative i t)) /\
     0 <= form m (curvature (line w d s) t) d) ->
  eval w t + slope_at w d m 0 t <= eval (line w d 1) t.
Proof.
  intros Rest Convex. destruct (mean_value w d m Rest t) as (s & S & ->); [intros s S; now destruct (Convex s S)|].
  destruct (MVT_cor2 (fun s => slope_at w d m s t) (fun s => form m (curvature (line w d s) t) d) 0 s) as (s' & E & S'); [easy| |].
  - intros a A. destruct (Convex a ltac:(lra)) as (_ & First & Second & _). apply is_derive_Reals.
    change (is_derive (fun s => sum m (fun i => eval (line w d s) (derivative i t) * d i)) a
                      (sum m (fun i => slope_at w d m a (derivative i t) * d i))).
    generalize m at 1 2. intros count. induction count as [|i IH]; cbn [sum]; [now auto_derive|].
    apply (is_derive_plus (V := R_NormedModule)); [easy|]. destruct (Req_dec (d i) 0) as [->|Moves].
    + apply (is_derive_ext (fun _ => 0)); [intros; now rewrite Rmult_0_r|]. auto_derive; [easy|ring].
    + apply (is_derive_scal_l (V := R_NormedModule) (fun s => eval (line w d s) (derivative i t))), chain_rule; auto.
  - destruct (Convex s' ltac:(lra)) as (_ & _ & _ & ?). nra.
Qed.
