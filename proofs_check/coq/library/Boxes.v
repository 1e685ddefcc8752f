(** * Boxes with rational corners, and lines in them *)
From HLCP Require Export Terms.
From HLCP Require Import Constants Derivative.

(** [None] is no bound. A box says nothing of the variables beyond its length. *)
Definition side : Set := option Q * option Q.
Definition box := list side.

Definition on_side (s : side) a :=
  match fst s with Some c => number c <= a | None => True end /\ match snd s with Some c => a <= number c | None => True end.

Definition side_of (B : box) j := nth j B (None, None).
Definition inside (w : point) B := forall j, on_side (side_of B j) (w j).

Definition only c : side := (Some c, Some c).
Definition is_point (s : side) := match s with (Some l, Some u) => Qle_bool u l | _ => false end.

Lemma point_side s a c : is_point s = true -> on_side s a -> on_side s c -> a - c = 0.
Proof.
  destruct s as [[l|] [u|]]; try easy. unfold on_side. simpl. intros E. pose proof (Qle_bool_spec u l) as H. rewrite E in H. lra.
Qed.

Definition shifted (s : side) c : side := (option_map (fun l => l - c)%Q (fst s), option_map (fun u => u - c)%Q (snd s)).

Lemma on_shifted s c a : on_side s a -> on_side (shifted s c) (a - number c).
Proof. destruct s as [[l|] [u|]]; unfold on_side; simpl; rewrite ?number_Q2R, ?Q2R_minus; lra. Qed.

Fixpoint with_side (B : box) j s :=
  match B, j with [], _ => [] | _ :: rest, O => s :: rest | first :: rest, S i => first :: with_side rest i s end.

Lemma inside_with_side w B j s :
  (forall i, i <> j -> on_side (side_of B i) (w i)) -> on_side s (w j) -> inside w (with_side B j s).
Proof.
  revert w j. induction B as [|first rest IH]; intros w [|j] Others H [|i]; try easy.
  - now apply (Others (S i)).
  - now apply (Others O).
  - apply (IH (fun i => w (S i))); [|easy]. intros l ?. apply (Others (S l)). lia.
Qed.

Definition in_order (a c : option Q) := match a, c with Some l, Some u => Qle_bool l u | _, _ => false end.

Definition is_part (part B : box) :=
  for_each (length B) (fun j => in_order (fst (side_of B j)) (fst (side_of part j)) &&& in_order (snd (side_of part j)) (snd (side_of B j))).

Lemma is_part_sound w part B : is_part part B = true -> inside w part -> inside w B.
Proof.
  intros Each%for_each_true W j. destruct (le_lt_dec (length B) j) as [|L]; [unfold side_of; now rewrite nth_overflow|].
  specialize (Each j L). specialize (W j). apply andb_prop in Each as [Low High]. unfold on_side in *.
  destruct (side_of B j) as [[l|] [u|]], (side_of part j) as [[l'|] [u'|]]; try easy. simpl in *.
  pose proof (Qle_bool_spec l l') as Above. pose proof (Qle_bool_spec u' u) as Below. rewrite Low in Above. rewrite High in Below. lra.
Qed.

(** ** A centre gives a value to each of the first variables *)

Definition coordinate (centre : list Q) j := nth j centre 0%Q.

Definition has_centre B centre :=
  for_each (length centre) (fun j =>
    let (low, high) := side_of B j in
    match low with Some l => Qle_bool l (coordinate centre j) | None => true end &&&
    match high with Some u => Qle_bool (coordinate centre j) u | None => true end).

Section Centre.
  Variables (centre : list Q) (w : point).

  Definition centred : point := fun j => if Nat.ltb j (length centre) then number (coordinate centre j) else w j.
  Definition outwards : point := fun j => w j - centred j.

  Lemma outwards_rests j : (length centre <= j)%nat -> outwards j = 0.
  Proof. unfold outwards, centred. intros ->%Nat.ltb_ge. ring. Qed.

  Lemma outwards_below j : (j < length centre)%nat -> outwards j = w j - number (coordinate centre j).
  Proof. unfold outwards, centred. now intros ->%Nat.ltb_lt. Qed.

  Lemma line_arrives t : eval (line centred outwards 1) t = eval w t.
  Proof. apply agree. intros j _. unfold line, outwards. ring. Qed.

  Lemma at_centre : inside centred (map only centre).
  Proof.
    intros j. unfold side_of, centred. destruct (Nat.ltb_spec j (length centre)).
    - rewrite (nth_indep _ _ (only 0%Q)), map_nth by now rewrite map_length. split; apply Rle_refl.
    - now rewrite nth_overflow by now rewrite map_length.
  Qed.

  Variable B : box.
  Hypotheses (Centre : has_centre B centre = true) (Inside : inside w B).

  Lemma centred_inside : inside centred B.
  Proof.
    intros j. unfold centred. destruct (Nat.ltb_spec j (length centre)) as [Below|]; [|easy].
    generalize (for_each_true _ _ Centre j Below). destruct (side_of B j) as [low high]. intros [L U]%andb_prop.
    split; [destruct low as [l|]|destruct high as [u|]]; try easy.
    - pose proof (Qle_bool_spec l (coordinate centre j)) as S. now rewrite L in S.
    - pose proof (Qle_bool_spec (coordinate centre j) u) as S. now rewrite U in S.
  Qed.

  Lemma line_inside s : 0 <= s <= 1 -> inside (line centred outwards s) B.
  Proof.
    intros S j. generalize (Inside j) (centred_inside j). unfold line, outwards, on_side.
    destruct (side_of B j) as [[l|] [u|]]; simpl; intros [? ?] [? ?]; split; try easy; nra.
  Qed.

  Lemma outwards_still j : is_point (side_of B j) = true -> outwards j = 0.
  Proof. intros E. apply (point_side _ _ _ E); [apply Inside|apply centred_inside]. Qed.

  Lemma outwards_moves j : outwards j <> 0 -> (j < length centre)%nat /\ is_point (side_of B j) = false.
  Proof.
    intros Moves. split; [apply Nat.nle_gt; now intros ?%outwards_rests|apply not_true_is_false; now intros ?%outwards_still].
  Qed.
End Centre.
